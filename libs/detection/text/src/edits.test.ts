import fc from 'fast-check';

import { applyEdits, mergeEdits } from './edits';

const edit = (start, end, replacement) => ({ start, end, replacement });

test('overlapping edits become their union, with the replacement of the widest', () => {
  expect(mergeEdits([edit(4, 9, 'wide'), edit(2, 5, 'narrow')])).toEqual([edit(2, 9, 'wide')]);
});

test('edits that merely touch stay apart', () => {
  expect(applyEdits('abcdef', [edit(3, 5, 'Y'), edit(1, 3, 'X')]).text).toBe('aXYf');
});

test('a span across a cut maps back over what was cut', () => {
  expect(applyEdits('12<>34', [edit(2, 4, '')]).toOriginal({ start: 0, end: 4 })).toEqual({ start: 0, end: 6 });
});

test('exactly the characters outside every edit survive, and map back to themselves', () => {
  const original = 'abcdefghijklmnopqrstuvwxyz';
  const edits = fc.array(
    fc
      .tuple(fc.nat(21), fc.integer({ min: 1, max: 5 }), fc.constantFrom('', '#', '###'))
      .map(([start, length, replacement]) => edit(start, start + length, replacement)),
  );
  fc.assert(
    fc.property(edits, (list) => {
      const mapped = applyEdits(original, list);
      const kept = [...original].filter((_, at) => !list.some(({ start, end }) => start <= at && at < end));
      expect(mapped.text.replaceAll('#', '')).toBe(kept.join(''));
      for (const letter of kept) {
        const at = mapped.text.indexOf(letter);
        const { start, end } = mapped.toOriginal({ start: at, end: at + 1 });
        expect(original.slice(start, end)).toBe(letter);
      }
    }),
    { seed: 1, numRuns: 300 },
  );
});
