import { applyEdits, type Edit, mergeEdits, type Span } from '@sallyport/detection/text';
import { isEscaped, type Scalar, scalarsOf } from './json-scan';

const LONGEST_ESCAPE = 6;

/**
 * Edits JSON as text, so that its layout and its large numbers survive, and keeps it valid. Punctuation is never changed,
 * and a bare token that an edit touches becomes a string. `edits` must be in order and must not overlap.
 */
export function editJson(json: string, edits: readonly Edit[]): string {
  const result: Edit[] = [];
  const placed = new Set<Edit>();
  let first = 0;
  for (const scalar of scalarsOf(json)) {
    while ((edits[first]?.end ?? Infinity) <= scalar.start) first += 1;
    const inside: Edit[] = [];
    for (let index = first, edit = edits[index]; edit && edit.start < scalar.end; edit = edits[++index]) {
      const replacement = placed.has(edit) ? '' : JSON.stringify(edit.replacement).slice(1, -1);
      placed.add(edit);
      inside.push({ ...within(json, scalar, edit), replacement });
    }
    if (inside.length === 0) continue;
    if (scalar.quoted) for (const edit of mergeEdits(inside)) result.push(edit);
    else result.push({ ...scalar, replacement: `"${edited(json, scalar, inside)}"` });
  }
  return applyEdits(json, result).text;
}

function edited(json: string, { start, end }: Span, edits: readonly Edit[]): string {
  const shifted = edits.map((edit) => ({ ...edit, start: edit.start - start, end: edit.end - start }));
  return applyEdits(json.slice(start, end), shifted).text;
}

/** The part of a span that lies in a scalar, widened so that it splits no escape. */
function within(json: string, scalar: Scalar, span: Span): Span {
  const [start, end] = [Math.max(scalar.start, span.start), Math.min(scalar.end, span.end)];
  return { start: escapeAround(json, start)?.start ?? start, end: escapeAround(json, end)?.end ?? end };
}

function escapeAround(json: string, offset: number): Span | undefined {
  for (let start = offset - 1; start > offset - LONGEST_ESCAPE; start -= 1) {
    if (json[start] !== '\\' || isEscaped(json, start)) continue;
    const end = start + (json[start + 1] === 'u' ? LONGEST_ESCAPE : 2);
    return end > offset ? { start, end } : undefined;
  }
  return undefined;
}
