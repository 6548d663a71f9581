import { StreamPacer } from './stream-pacer';

it('has streams wait for the same timer, and then for another', async () => {
  const pacer = new StreamPacer(1);
  const first = pacer.after(10, 1);
  expect(pacer.after(20, 2)).toBe(first);
  await first;
  const second = pacer.after(11, 1);
  await expect(second).resolves.toBeUndefined();
  expect(second).not.toBe(first);
});

it("delays no answer's start, no burst, and nothing when it is off", () => {
  expect([
    new StreamPacer(25).after(1, 1),
    new StreamPacer(25).after(10, 500),
    new StreamPacer(0).after(10, 1),
  ]).toEqual(Array(3).fill(undefined));
});
