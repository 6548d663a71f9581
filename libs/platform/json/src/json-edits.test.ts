import fc from 'fast-check';
import { editJson } from './json-edits';

const over = (json, part, replacement = '[X]') => {
  const start = json.indexOf(part);
  return { start, end: start + part.length, replacement };
};

describe('editJson', () => {
  it.each([
    ['inside a string', '{ "a" : "one two" , "b": 1e400 }', 'two', '{ "a" : "one [X]" , "b": 1e400 }'],
    ['in a key', '{"one":1}', 'one', '{"[X]":1}'],
    ['in a number', '[-12345.5, 6]', '234', '["-1[X]5.5", 6]'],
    ['across values', '["ab", 12, true, "cd"]', 'b", 12, true, "c', '["a[X]", "", "", "d"]'],
    ['through half an escape', '["a\\u00e9b"]', 'e9b', '["a[X]"]'],
    ['after an escaped backslash', '["a\\\\u00e9"]', '00e9', '["a\\\\u[X]"]'],
  ])('edits %s', (_, json, part, expected) => {
    expect(editJson(json, [over(json, part)])).toBe(expected);
  });

  it('escapes a replacement', () => {
    expect(JSON.parse(editJson('["a"]', [over('["a"]', 'a', '"\\\n')]))).toEqual(['"\\\n']);
  });

  it('keeps JSON valid under any edits', () => {
    const texts = fc.json({ stringUnit: fc.constantFrom(...'a1"\\\n\u0001é🎉,:{]'), maxDepth: 3 });
    fc.assert(
      fc.property(texts, fc.array(fc.nat(), { maxLength: 8 }), fc.string(), (json, cuts, replacement) => {
        const offsets = [...new Set(cuts.map((cut) => cut % (json.length + 1)))].sort((a, b) => a - b);
        const edits = offsets
          .slice(1)
          .map((end, index) => ({ start: offsets[index], end, replacement }))
          .filter((_, index) => index % 3 !== 2);
        expect(() => JSON.parse(editJson(json, edits))).not.toThrow();
      }),
      { numRuns: 1000 },
    );
  });
});
