/** Half-open, in code points, as the API gives them. */
export interface Mark {
  readonly start: number;
  readonly end: number;
  readonly label?: string;
}

export interface Piece {
  readonly text: string;
  /** Only a marked piece has them, even if there are none. */
  readonly labels?: string[];
}

/** Cuts a text at its marks. Those that overlap become one, with all of their labels. */
export function piecesOf(text: string, marks: readonly Mark[]): Piece[] {
  const points = Array.from(text);
  const merged: { start: number; end: number; labels: Set<string> }[] = [];
  for (const { start, end, label } of marks.toSorted((one, other) => one.start - other.start)) {
    if (start >= Math.min(end, points.length)) continue;
    let last = merged.at(-1);
    if (!last || start >= last.end) merged.push((last = { start, end, labels: new Set() }));
    last.end = Math.max(last.end, end);
    if (label) last.labels.add(label);
  }
  const between = (start: number, end?: number): string => points.slice(start, end).join('');
  const pieces = merged.flatMap(({ start, end, labels }, index): Piece[] => [
    { text: between(merged[index - 1]?.end ?? 0, start) },
    { text: between(start, end), labels: [...labels] },
  ]);
  return [...pieces, { text: between(merged.at(-1)?.end ?? 0) }].filter((piece) => piece.text !== '');
}
