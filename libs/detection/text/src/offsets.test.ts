import fc from 'fast-check';

import { offsetConverter } from './offsets';
import { splitsPair } from './span';

const texts = fc.array(fc.constantFrom('a', 'é', '語', '🎉', '\ud83d'), { maxLength: 150, size: 'max' });

test('offsets agree with encoding the text before them, in any order', () => {
  fc.assert(
    fc.property(texts, fc.array(fc.nat()), (characters, picks) => {
      const text = characters.join('');
      const [toBytes, toCodePoints] = [offsetConverter(text, 'utf8'), offsetConverter(text, 'codepoint')];
      for (const offset of picks.map((pick) => pick % (text.length + 1)).filter((at) => !splitsPair(text, at))) {
        const before = text.slice(0, offset);
        expect([toBytes(offset), toCodePoints(offset)]).toEqual([Buffer.byteLength(before), [...before].length]);
      }
    }),
    { seed: 1 },
  );
});
