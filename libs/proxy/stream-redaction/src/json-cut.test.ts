import fc from 'fast-check';
import { lastJsonCut } from './json-cut';

/** Splits JSON into the smallest pieces that a cut must keep whole. */
function piecesOf(json) {
  return Array.from(json.matchAll(/"(?:\\.|[^"\\])*"|[^\s"{}[\],:]+|[^]/g)).flatMap(([token]) => {
    if (!token.startsWith('"')) return [{ length: token.length, inString: false }];
    const parts = token.match(/\\u.{4}|\\.|[^]/g);
    return parts.map(({ length }, index) => ({ length, inString: index < parts.length - 1 }));
  });
}

it('cuts any JSON at the last place that splits no escape, number or edit', () => {
  const text = fc.string({ unit: fc.constantFrom(...'a"\\\n\u0001u1 ,') });
  const value = fc.oneof(text, fc.double({ noNaN: true }), fc.boolean());
  const document = fc.dictionary(text, fc.oneof(value, fc.array(value))).map((each) => JSON.stringify(each));
  fc.assert(
    fc.property(document, fc.nat(), fc.nat(), fc.integer({ min: 1, max: 9 }), (json, limitAt, editAt, length) => {
      const [limit, start] = [limitAt, editAt].map((at) => at % (json.length + 1));
      let [offset, expected] = [0, { offset: 0, inString: false }];
      for (const piece of piecesOf(json)) {
        offset += piece.length;
        const splitsEdit = offset > start && offset < start + length;
        if (offset <= limit && !splitsEdit) expected = { offset, inString: piece.inString };
      }
      expect(lastJsonCut(json, false, limit, [{ start, end: start + length }])).toEqual(expected);
    }),
    { numRuns: 500 },
  );
});
