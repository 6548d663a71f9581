import fc from 'fast-check';
import { piecesOf } from './pieces';

describe('piecesOf', () => {
  it('keeps the whole text, and marks exactly the code points that some mark covers', () => {
    const mark = fc.record({ start: fc.nat(30), end: fc.nat(30) });
    fc.assert(
      fc.property(fc.string({ unit: 'binary', maxLength: 25 }), fc.array(mark), (text, marks) => {
        const pieces = piecesOf(text, marks);
        expect(pieces.map((piece) => piece.text).join('')).toBe(text);
        expect(pieces.flatMap((piece) => Array.from(piece.text, () => piece.labels !== undefined))).toEqual(
          Array.from(text, (_, at) => marks.some(({ start, end }) => start <= at && at < end)),
        );
      }),
    );
  });

  it('gives marks that overlap each of their labels once', () => {
    const marks = [
      [1, 3, 'A'],
      [2, 4, 'B'],
      [2, 3, 'A'],
    ].map(([start, end, label]) => ({ start, end, label }));
    expect(piecesOf('🎉abcd', marks)).toEqual([{ text: '🎉' }, { text: 'abc', labels: ['A', 'B'] }, { text: 'd' }]);
  });
});
