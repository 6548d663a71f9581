import { countWhile, type Span } from './span';

// A line break may also be a JSON escape. Otherwise, a hit in a tool's JSON result would be widened to its last byte.
const LINE_BREAK = String.raw`(?:\r?\n|\r(?!\n)|(?<!\\)(?:\\r)?\\n)`;
const SENTENCE_BREAK = new RegExp(String.raw`[.!?]["')\]”’]{0,2}[ \t]|[。！？\u2028\u2029]|${LINE_BREAK}`, 'g');
const PARAGRAPH_BREAK = new RegExp(String.raw`${LINE_BREAK}[ \t]{0,80}${LINE_BREAK}|\u2029`, 'g');
const SPACE = /\s/;

/** An index of a text's sentences and paragraphs, built once and shared by all of its hits. */
export class Paragraphs {
  private readonly sentenceStarts = [0];
  private readonly paragraphEnds: number[] = [];

  constructor(private readonly text: string) {
    for (const { 0: gap, index } of text.matchAll(SENTENCE_BREAK)) {
      if (index + gap.length <= (this.sentenceStarts.at(-1) ?? 0)) continue;
      let start = index + gap.length;
      while (SPACE.test(text.charAt(start))) start += 1;
      this.sentenceStarts.push(start);
    }
    for (const { index } of text.matchAll(PARAGRAPH_BREAK)) this.paragraphEnds.push(index);
  }

  sentenceStart(offset: number): number {
    const starts = this.sentenceStarts;
    return starts[countWhile(starts.length, (index) => (starts[index] ?? 0) <= offset) - 1] ?? 0;
  }

  /** Widens a span from the start of its sentence to the end of its paragraph. */
  widen({ start, end }: Span): Span {
    const ends = this.paragraphEnds;
    const paragraphEnd = ends[countWhile(ends.length, (index) => (ends[index] ?? 0) < end)];
    return { start: this.sentenceStart(start), end: paragraphEnd ?? this.text.length };
  }
}
