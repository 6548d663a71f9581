import { countWhile, type Span } from '@sallyport/detection/text';

/** Finds, in logarithmic time, one of many spans that overlaps another. */
export class SpanSet<T extends Span> {
  private readonly starts: number[] = [];
  /** For each span, the one that ends last among it and the spans before it. */
  private readonly furthest: T[] = [];

  constructor(spans: readonly T[]) {
    for (const span of spans.toSorted((a, b) => a.start - b.start)) {
      const previous = this.furthest.at(-1);
      this.starts.push(span.start);
      this.furthest.push(previous && previous.end >= span.end ? previous : span);
    }
  }

  overlapping({ start, end }: Span): T | undefined {
    const span = this.furthest[countWhile(this.starts.length, (index) => (this.starts[index] ?? 0) < end) - 1];
    return span && span.end > start ? span : undefined;
  }
}
