import fc from 'fast-check';
import { nestsDeeperThan } from './json-depth';

const depthOf = (value) =>
  typeof value === 'object' && value !== null ? 1 + Math.max(0, ...Object.values(value).map(depthOf)) : 0;

describe('nestsDeeperThan', () => {
  it('agrees with the depth of the parsed value, whatever its strings hold', () => {
    const values = fc.jsonValue({ stringUnit: fc.constantFrom(...'[]{}"\\a'), depthSize: 'large', maxDepth: 6 });
    fc.assert(
      fc.property(values, fc.nat(4), (value, limit) => {
        expect(nestsDeeperThan(limit, JSON.stringify(value))).toBe(depthOf(value) > limit);
      }),
    );
  });

  it('judges text that breaks off', () => {
    expect(nestsDeeperThan(64, '['.repeat(1_000_000))).toBe(true);
    expect(nestsDeeperThan(1, '["[[[')).toBe(false);
  });
});
