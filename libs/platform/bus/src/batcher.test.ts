import { setImmediate as turn } from 'node:timers/promises';
import fc from 'fast-check';
import { Batcher } from './batcher';

it('sends each item once, in order, after it was given, and within the weight of a batch', async () => {
  const steps = fc.array(fc.record({ weight: fc.constantFrom(0, 0.25, 0.5, 3), pauses: fc.boolean() }));
  await fc.assert(
    fc.asyncProperty(steps, async (given) => {
      const trips = [];
      const back = new Set();
      const batcher = new Batcher(async (items) => {
        trips.push([...items]);
        await turn();
        for (const item of items) back.add(item);
      });
      const joined = [];
      for (const [index, { weight, pauses }] of given.entries()) {
        joined.push(batcher.join(index, weight).then(() => back.has(index)));
        if (pauses) await turn();
      }
      expect(await Promise.all(joined)).toEqual(given.map(() => true));
      expect(trips.flat()).toEqual(given.map((_, index) => index));
      for (const trip of trips.filter(({ length }) => length > 1))
        expect(trip.reduce((sum, index) => sum + given[index].weight, 0)).toBeLessThanOrEqual(1);
    }),
  );
});

it('fails only the items of a trip that failed, and does not wait for one that hangs', async () => {
  const outcomes = { hangs: () => new Promise(() => undefined), fails: () => Promise.reject(new Error('refused')) };
  const batcher = new Batcher(([first]) => outcomes[first]?.() ?? Promise.resolve());
  void batcher.join('hangs');
  await turn();
  const failed = await Promise.allSettled([batcher.join('fails'), batcher.join('with it')]);
  expect(failed.map(({ status }) => status)).toEqual(['rejected', 'rejected']);
  await expect(batcher.join('later')).resolves.toBeUndefined();
});
