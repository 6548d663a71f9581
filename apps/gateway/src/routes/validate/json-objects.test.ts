import fc from 'fast-check';
import { objectsIn } from './json-objects';

const pieces = [
  '{',
  '{"a":',
  '}',
  '[',
  ']',
  '"',
  '"b"',
  ':',
  ',',
  '1',
  '01',
  'null',
  '\\',
  '\\u00',
  ' ',
  '\n',
  'x',
  '{}',
  '/**/',
  '\t',
  '1.',
  '-',
  '\u00a0',
];
const noise = fc.array(fc.constantFrom(...pieces), { maxLength: 14 }).map((parts) => parts.join(''));

/** By trying the parser on every pair of braces. */
function slowly(text) {
  const found = [];
  let reached = 0;
  for (let start = 0; start < text.length; start += 1) {
    for (let end = Math.max(start, reached) + 1; text[start] === '{' && end <= text.length; end += 1) {
      if (text[end - 1] !== '}') continue;
      try {
        JSON.parse(text.slice(start, end));
        found.push(text.slice(start, end));
        reached = end;
      } catch {
        continue;
      }
    }
  }
  return found;
}

describe('objectsIn', () => {
  it('finds what the parser would', () => {
    fc.assert(
      fc.property(noise, (text) => expect(objectsIn(text)).toEqual(slowly(text))),
      { numRuns: 2000 },
    );
  });

  it('finds any object, whatever breaks off before it', () => {
    fc.assert(
      fc.property(noise, fc.dictionary(fc.string(), fc.jsonValue()), (before, value) => {
        const json = JSON.stringify({ key: value }, null, 1);
        expect(objectsIn(`${before}${json} and so on`).at(-1)).toBe(json);
      }),
    );
  });

  it.each(['{', '{"a":', '{"a":[', '{"', '{"{', '{"\\"{', '{/*', '{ //'])('gets through a megabyte of %s', (unit) => {
    expect(objectsIn(`${unit.repeat(2 ** 20 / unit.length)}\n!{"b":1}`)).toEqual(['{"b":1}']);
  });
});
