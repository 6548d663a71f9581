import fc from 'fast-check';
import { packedWindows, sentenceStarts, sentenceWindows } from './windows';

const SHAPE = { size: 40, overlap: 16 };
const pieces = ['Ana', 'the', 'Dr', 'J', '. ', '.', '? ', '" ', ' ', '   ', '\n', '。', '語', '🎉', 'x'.repeat(50)];
const texts = fc.array(fc.constantFrom(...pieces), { maxLength: 60, size: 'max' }).map((list) => list.join(''));
const read = (windows, text) => Array.from(windows(text, SHAPE), ({ start, end }) => text.slice(start, end));

it('ends a sentence at a stop or a line, but not at a title or an initial', () => {
  expect(read(sentenceWindows, 'Ask Dr. J. Okafor. "Why?" 3.5 is\nenough。好')).toEqual([
    'Ask Dr. J. Okafor.',
    '"Why?"',
    '3.5 is',
    'enough。',
    '好',
  ]);
});

it('repeats the last short sentence of a window in the next', () => {
  expect(read(packedWindows, 'The tide is coming in. Go now. The boats are tied up.')).toEqual([
    'The tide is coming in. Go now.',
    'Go now. The boats are tied up.',
  ]);
});

it('keeps a short phrase whole in some window, wherever it stands in a long sentence', () => {
  for (let before = 0; before < 40; before += 1) {
    const windows = read(sentenceWindows, `${'ab '.repeat(before)}Li Wei ${'cd '.repeat(30)}`);
    expect(windows.some((window) => window.includes('Li Wei'))).toBe(true);
  }
});

it.each([
  ['sentence', sentenceWindows],
  ['packed', packedWindows],
])('%s windows fit, split no character, and leave out only white space', (_, windows) => {
  fc.assert(
    fc.property(texts, (text) => {
      const left = text.split('');
      for (const { start, end } of windows(text, SHAPE)) {
        expect(end - start).toBeLessThanOrEqual(SHAPE.size);
        expect(text.slice(start, end).isWellFormed()).toBe(true);
        left.fill(' ', start, end);
      }
      expect(left.join('').trim()).toBe('');
    }),
  );
});

it('reads a text that is cut at the start of a sentence as it reads the whole', () => {
  fc.assert(
    fc.property(texts, fc.nat(), (text, seed) => {
      const at = [...sentenceStarts(text.slice(0, seed % (text.length + 1)))].at(-1) ?? 0;
      const halves = [text.slice(0, at), text.slice(at)].flatMap((half) => read(sentenceWindows, half));
      expect(halves).toEqual(read(sentenceWindows, text));
    }),
  );
});
