import { type Span, splitsPair } from './span';

const SENTENCE_END = /[\n\r\u2028\u2029。！？]|[.!?]["'’”)\]]{0,3}\s/g;
/** An initial or a title. A full stop after one does not end the sentence. */
const ABBREVIATION = /(?:^|[^\p{L}\p{N}])(?:\p{Lu}|Mrs?|Ms|Mx|Dr|Prof|St|Mt|Ft|Sr|Jr|Rev|Gen|Sen|Gov|Capt|Lt|Sgt|vs)$/u;
const SPACE = /\s/;

/** A window's size and overlap, in UTF-16 units. `overlap` must be under half of `size`. */
export interface WindowShape {
  readonly size: number;
  readonly overlap: number;
}

/**
 * Yields the start of each sentence or line after the first. Appended text moves none of them, and none depends on
 * earlier sentences, so a stream that is cut at one is split just as the whole text would be.
 */
export function* sentenceStarts(text: string): Generator<number> {
  for (const { 0: end, index } of text.matchAll(SENTENCE_END)) {
    if (end !== '. ' || !ABBREVIATION.test(text.slice(Math.max(0, index - 5), index))) yield index + end.length;
  }
}

/** Yields one window for each sentence. A longer sentence is cut between words, into windows that overlap. */
export function* sentenceWindows(text: string, shape: WindowShape): Generator<Span> {
  let start = 0;
  for (const end of sentenceStarts(text)) {
    yield* cut(text, { start, end }, shape);
    start = end;
  }
  yield* cut(text, { start, end: text.length }, shape);
}

/** Packs as many sentences as fit into each window. The next window repeats those that lie in its last `repeated` units. */
export function* packedWindows(text: string, shape: WindowShape, repeated = shape.overlap): Generator<Span> {
  let packed: Span[] = [];
  for (const next of sentenceWindows(text, shape)) {
    const [start, end] = [packed[0]?.start ?? next.start, packed.at(-1)?.end ?? 0];
    if (next.end - start > shape.size) {
      yield { start, end };
      packed = packed.filter((each) => each.start >= Math.max(end - repeated, next.end - shape.size));
    }
    packed.push(next);
  }
  if (packed[0]) yield { start: packed[0].start, end: packed.at(-1)?.end ?? 0 };
}

function* cut(text: string, sentence: Span, { size, overlap }: WindowShape): Generator<Span> {
  const { end } = trimmed(text, sentence);
  for (let { start } = trimmed(text, sentence); start < end;) {
    const stop = end - start <= size ? end : wordStart(text, start + size, overlap / 2);
    const window = trimmed(text, { start, end: stop });
    if (window.start < window.end) yield window;
    start = stop === end ? end : wordStart(text, stop - Math.floor(overlap / 2), overlap / 2);
  }
}

/** The start of a word at most `reach` before `offset`. Failing that, the nearest character boundary. */
function wordStart(text: string, offset: number, reach: number): number {
  for (let at = offset; at >= offset - reach; at -= 1) if (SPACE.test(text.charAt(at - 1))) return at;
  return splitsPair(text, offset) ? offset - 1 : offset;
}

function trimmed(text: string, { start, end }: Span): Span {
  while (start < end && SPACE.test(text.charAt(start))) start += 1;
  while (start < end && SPACE.test(text.charAt(end - 1))) end -= 1;
  return { start, end };
}
