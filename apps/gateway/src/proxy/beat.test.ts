import { Beat } from './beat';

it('has streams wait for the same beat, and then for another', async () => {
  const beat = new Beat(1);
  const first = beat.after(10, 1);
  expect(beat.after(20, 2)).toBe(first);
  await first;
  const second = beat.after(11, 1);
  await expect(second).resolves.toBeUndefined();
  expect(second).not.toBe(first);
});

it("delays no answer's start, no burst, and nothing when it is off", () => {
  expect([new Beat(25).after(1, 1), new Beat(25).after(10, 500), new Beat(0).after(10, 1)]).toEqual(
    Array(3).fill(undefined),
  );
});
