import fc from 'fast-check';
import { parseExact, stringifyExact } from './exact-json';
import { jsonPieces } from './json-pieces';

it('gives the bytes of the whole, wherever the strings are cut', () => {
  const text = fc.string({ unit: fc.constantFrom(...'a"\\\n\0é😀', '\ud83d', '\ude00') });
  fc.assert(
    fc.property(fc.jsonValue(), fc.array(text), fc.integer({ min: 1, max: 6 }), (value, texts, length) => {
      const whole = { texts, value, seed: parseExact('12345678901234567890123') };
      const pieces = Array.from(jsonPieces(whole, length), (piece) => Buffer.from(piece));
      expect(Buffer.concat(pieces).toString()).toBe(stringifyExact(whole));
    }),
  );
});

it('cuts a long string up', () => {
  expect([...jsonPieces({ text: 'abcde' }, 2)]).toEqual(['{"text":"', 'ab', 'cd', 'e', '"}']);
});
