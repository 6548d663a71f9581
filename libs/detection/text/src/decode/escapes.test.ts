import fc from 'fast-check';

import { lengthBeforeOpenEscapes, unescapeText } from './escapes';

test.each([
  ['percent escapes', 'a%20b%E8%AA%9E', 'a b語'],
  ['a character across two batches of bytes', '%E8%AA%9E'.repeat(30), '語'.repeat(30)],
  ['HTML entities', '&lt;&#65;&#x42;&#67 ', '<ABC '],
  ['JSON escapes', String.raw`\u0041\n\"\ud83c\udf89\x42`, 'A\n"🎉B'],
  ['one layer only', '%2541 &amp;lt;', '%41 &lt;'],
  ['nothing that is no escape', String.raw`50% R&D; C:\data`, String.raw`50% R&D; C:\data`],
])('undoes %s', (_, text, expected) => {
  expect(unescapeText(text).mapped.text).toBe(expected);
});

test('a value beside an escape keeps its own span', () => {
  expect(unescapeText('a%20value').mapped.toOriginal({ start: 2, end: 7 })).toEqual({ start: 4, end: 9 });
});

test('what lies before the open escapes is undone the same way whatever follows', () => {
  const texts = fc
    .array(fc.constantFrom('%', '4', '1', '%C3', '%A9', '\\', 'u', 'x', 'n', '00', '&', '#', 'amp', ';', ' '))
    .map((parts) => parts.join(''));
  fc.assert(
    fc.property(texts, texts, (start, rest) => {
      const closed = unescapeText(start.slice(0, lengthBeforeOpenEscapes(start))).mapped.text;
      expect(unescapeText(start + rest).mapped.text.slice(0, closed.length)).toBe(closed);
    }),
    { seed: 1, numRuns: 2000 },
  );
});
