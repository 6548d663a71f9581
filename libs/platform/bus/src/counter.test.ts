import fc from 'fast-check';
import { Counter } from './counter';
import { FileTables } from './file-tables';

/** Rates are kept in memory alone, so the folder is never made. */
const newTable = () => new FileTables('unused').table('rate');
const granted = (results) => results.filter((left) => left !== undefined).length;

describe('Counter', () => {
  it('counts down to nothing, for each key', async () => {
    const counter = new Counter(newTable());
    const spend = (key) => counter.spend(key, 2);
    expect([await spend('a'), await counter.isSpent('a', 2), await spend('a'), await spend('a')]).toEqual([
      1,
      false,
      0,
      undefined,
    ]);
    expect([await counter.isSpent('a', 2), await spend('b'), await counter.spend('c', 0)]).toEqual([
      true,
      1,
      undefined,
    ]);
  });

  it('is exact without a lease and never over with one, however gateways interleave', async () => {
    const requests = fc.array(fc.nat(2), { maxLength: 30 });
    await fc.assert(
      fc.asyncProperty(fc.scheduler(), requests, fc.nat(20), fc.nat(2), async (scheduler, gateways, limit, lease) => {
        const table = newTable();
        const late =
          (method) =>
          async (...args) => {
            await scheduler.schedule(Promise.resolve());
            return scheduler.schedule(table[method](...args));
          };
        const counters = [0, 1, 2].map(() => new Counter({ read: late('read'), write: late('write') }));
        const spent = granted(
          await scheduler.waitFor(Promise.all(gateways.map((at) => counters[at].spend('k', limit, lease)))),
        );
        expect(spent).toBeLessThanOrEqual(limit);
        expect(spent).toBeGreaterThanOrEqual(Math.min(gateways.length, limit - 2 * lease));
      }),
    );
  });

  it('follows a limit that is lowered or raised', async () => {
    const counter = new Counter(newTable());
    await counter.spend('k', 1000, 100);
    expect([await counter.spend('k', 2), await counter.spend('k', 2), await counter.spend('k', 3)]).toEqual([
      0,
      undefined,
      0,
    ]);
  });

  it('shares a write between requests that wait together', async () => {
    const table = newTable();
    const write = jest.spyOn(table, 'write');
    const counter = new Counter(table);
    expect(granted(await Promise.all(Array.from({ length: 50 }, () => counter.spend('k', 100))))).toBe(50);
    expect(write).toHaveBeenCalledTimes(2);
  });

  it('grants nothing during an outage, and goes on after it', async () => {
    const table = newTable();
    jest.spyOn(table, 'write').mockRejectedValueOnce(new Error('down'));
    const counter = new Counter(table);
    await expect(counter.spend('k', 1)).rejects.toThrow('down');
    expect(await counter.spend('k', 1)).toBe(0);
  });
});
