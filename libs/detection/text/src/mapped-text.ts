import { countWhile, type Span } from './span';

// A change is four numbers in one flat array, since hostile text can need millions of them.
const STRIDE = 4;
const START = 0;
const END = 1;
const ORIGINAL_START = 2;
const ORIGINAL_END = 3;

/** Text derived from an original, which can map its spans back to that original. */
export class MappedText {
  constructor(
    readonly text: string,
    private readonly changes: readonly number[] = [],
  ) {}

  /**
   * Maps a span back to the original. The result includes removed text that lies strictly inside the span, and the
   * whole source of any replacement that the span overlaps.
   */
  toOriginal(span: Span): Span {
    const start = this.startOf(span.start);
    return { start, end: span.end > span.start ? this.endOf(span.end) : start };
  }

  private startOf(offset: number): number {
    const last = countWhile(this.changes.length / STRIDE, (change) => this.at(change, START) <= offset) - 1;
    if (last < 0) return offset;
    const past = offset - this.at(last, END);
    return past < 0 ? this.at(last, ORIGINAL_START) : this.at(last, ORIGINAL_END) + past;
  }

  private endOf(offset: number): number {
    const last = countWhile(this.changes.length / STRIDE, (change) => this.at(change, START) < offset) - 1;
    if (last < 0) return offset;
    return this.at(last, ORIGINAL_END) + Math.max(0, offset - this.at(last, END));
  }

  private at(change: number, field: number): number {
    return this.changes[change * STRIDE + field] ?? 0;
  }
}

/** Builds a `MappedText` from replacements that arrive in order and do not overlap. */
export class Rewriter {
  private readonly parts: string[] = [];
  private readonly changes: number[] = [];
  private read = 0;
  private written = 0;

  constructor(private readonly original: string) {}

  replace(start: number, end: number, replacement: string): void {
    if (start > this.read) this.parts.push(this.original.slice(this.read, start));
    if (replacement) this.parts.push(replacement);
    const at = this.written + start - this.read;
    this.written = at + replacement.length;
    this.read = end;
    // Replacing one unit with one unit moves no offset, so it need not be recorded.
    if (end - start !== 1 || replacement.length !== 1) this.changes.push(at, this.written, start, end);
  }

  /** `inPlace` is a last change to the text, which must move no offset. */
  finish(inPlace = (text: string): string => text): MappedText {
    return new MappedText(inPlace(this.parts.join('') + this.original.slice(this.read)), this.changes);
  }
}
