import fc from 'fast-check';

import { invisiblesAsSpaces, normalize, stableLength } from './normalize';

const awkward = fc
  .array(
    fc.constantFrom(...'ae1 \n-ｅ５ﬁ½éоаѕдж가ｶﾞ😀𝐚\u0301\u0332\u200b\u200d\u00a0\u1100\u1161\u11a8\u{e0041}', '\ud83d'),
    { maxLength: 12 },
  )
  .map((characters) => characters.join(''));
const RUNS = { seed: 1, numRuns: 2000 };

test.each([
  ['full-width forms and ligatures', 'Ｃａｒｄ ５５ ﬁve', 'Card 55 five'],
  ['digits of other scripts', '٤٢ ४२', '42 42'],
  ['spaces, dashes and quotes', 'a\u00a0b–c “d”', 'a b-c "d"'],
  ['invisible characters', 'ig\u200bno\u00adre\0', 'ignore'],
  ['accents, which are composed', 'e\u0301 e\u200b\u0301', 'é é'],
  ['decorative marks', 'g\u0332o\u0332 1\ufe0f\u20e3', 'go 1'],
  ['look-alikes in a Latin word', 'Ign\u043ere', 'Ignore'],
  ['nothing in Russian or Greek', 'сорока хор κατι', 'сорока хор κατι'],
  ['half a surrogate pair', 'a\ud83d', 'a\ufffd'],
])('folds %s', (_, text, expected) => {
  expect(normalize(text).text).toBe(expected);
});

test('a span takes in what was dropped inside it, and nothing beside it', () => {
  const original = '\u200b１\u200b２\u200b';
  expect(normalize(original).toOriginal({ start: 0, end: 2 })).toEqual({ start: 1, end: 4 });
});

test('a span that takes part of an expansion covers the whole character', () => {
  expect(normalize('aﬃb').toOriginal({ start: 2, end: 3 })).toEqual({ start: 1, end: 2 });
});

test('the result is well formed, and each of its characters maps back in order', () => {
  fc.assert(
    fc.property(awkward, (original) => {
      const mapped = normalize(original);
      expect(mapped.text.isWellFormed()).toBe(true);
      let previous = 0;
      for (let at = 0; at < mapped.text.length; at += 1) {
        const { start, end } = mapped.toOriginal({ start: at, end: at + 1 });
        expect(previous <= start && start < end && end <= original.length).toBe(true);
        previous = start;
      }
    }),
    RUNS,
  );
});

test('the stable part of a text is normalised the same way whatever follows', () => {
  fc.assert(
    fc.property(awkward, awkward, (start, rest) => {
      const stable = normalize(start.slice(0, stableLength(start))).text;
      expect(normalize(start + rest).text.slice(0, stable.length)).toBe(stable);
    }),
    RUNS,
  );
});

test('invisible characters can be read as spaces, without moving any offset', () => {
  expect(invisiblesAsSpaces('ignore\u200ball\u2060rules')).toBe('ignore all rules');
});
