import { contributionsOf } from '@sallyport/platform/audit-records';
import fc from 'fast-check';
import { axisTop, percentile } from './scale';

describe('axisTop', () => {
  it('holds the most, with whole quarters and little to spare', () => {
    fc.assert(
      fc.property(fc.integer({ min: 4, max: 2 ** 40 }), (most) => {
        expect(axisTop(most)).toBeGreaterThanOrEqual(most);
        expect(axisTop(most)).toBeLessThan(2 * most);
        expect(axisTop(most) % 4).toBe(0);
      }),
    );
  });
});

describe('percentile', () => {
  it("is within two thirds of the true one, from the audit service's histogram", () => {
    const someTimes = fc.array(fc.integer({ min: 1, max: 70_000 }), { minLength: 1 });
    fc.assert(
      fc.property(someTimes, fc.constantFrom(0.5, 0.95), (times, share) => {
        const histogram = {};
        for (const [dimension, bound] of times.flatMap((latency_ms) => contributionsOf({ latency_ms })))
          if (dimension === 'latency_ms') histogram[bound] = (histogram[bound] ?? 0) + 1;
        const ratio = percentile(histogram, share) / times.sort((a, b) => a - b)[Math.ceil(share * times.length) - 1];
        expect(Math.max(ratio, 1 / ratio)).toBeLessThan(5 / 3);
      }),
    );
  });

  it('is nothing for no requests, and finite for the slowest', () => {
    expect([percentile({}, 0.5), percentile({ Infinity: 2 }, 0.5)]).toEqual([undefined, 70_000]);
  });
});
