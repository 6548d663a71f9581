import { type MappedText, Rewriter } from './mapped-text';
import type { Span } from './span';

export interface Edit extends Span {
  replacement: string;
}

/**
 * Sorts edits, and makes overlapping ones a single edit over their union. That edit keeps the other fields of the
 * widest, or of the earliest among equals. Edits that merely touch stay apart.
 */
export function mergeEdits<T extends Edit>(edits: readonly T[]): T[] {
  const groups: (Span & { widest: T })[] = [];
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    const group = groups.at(-1);
    if (!group || edit.start >= group.end) {
      groups.push({ start: edit.start, end: edit.end, widest: edit });
      continue;
    }
    group.end = Math.max(group.end, edit.end);
    if (edit.end - edit.start > group.widest.end - group.widest.start) group.widest = edit;
  }
  return groups.map(({ start, end, widest }) => ({ ...widest, start, end }));
}

/** Applies edits, which may be in any order and may overlap. */
export function applyEdits(original: string, edits: readonly Edit[]): MappedText {
  const rewriter = new Rewriter(original);
  for (const { start, end, replacement } of mergeEdits(edits)) rewriter.replace(start, end, replacement);
  return rewriter.finish();
}
