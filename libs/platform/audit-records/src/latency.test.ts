import fc from 'fast-check';
import { latencyBucket } from './latency';

describe('latencyBucket', () => {
  it('gives a bound that the time does not pass, and that is under twice the time', () => {
    fc.assert(
      fc.property(fc.double({ min: 1, max: 70_000, noNaN: true }), (ms) => {
        expect(Number(latencyBucket(ms))).toBeGreaterThanOrEqual(ms);
        expect(Number(latencyBucket(ms))).toBeLessThan(2 * ms);
      }),
    );
  });

  it('has a bucket for the quickest and for the slowest, and none for no time', () => {
    expect([0, 70_001, undefined].map(latencyBucket)).toEqual(['1', 'Infinity', undefined]);
  });
});
