import type { Finding, Segment } from '@sallyport/contracts/proto';
import { applyEdits, type Span } from '@sallyport/detection/text';
import { typePlaceholder } from './edits';
import type { FindingEdit } from './inspection';

/** Text can be nested so that each cut reveals another. After this many rounds, cuts leave a visible mark instead. */
export const MAX_RESCANS = 3;

/** A bracketed word keeps its neighbours apart. Nothing, a space or a dash may not. */
export function canJoinNeighbours({ replacement }: Pick<FindingEdit, 'replacement'>): boolean {
  return !/^\[[A-Z][A-Z0-9_-]*\]$/.test(replacement);
}

export function keptApart(edit: FindingEdit): FindingEdit {
  return canJoinNeighbours(edit) ? { ...edit, replacement: typePlaceholder(edit.finding) } : edit;
}

/**
 * The findings that only appear once `edits` are made, such as a card number that a control token had split.
 * Their spans point at the original text, like all others.
 */
export async function findingsMadeBy(
  edits: readonly FindingEdit[][],
  segments: readonly Segment[],
  known: readonly Finding[],
  scan: (segments: Segment[], origins: number[]) => Promise<Finding[]>,
): Promise<Finding[]> {
  const edited = segments.flatMap((segment, index) => {
    const own = edits[index] ?? [];
    return own.some(canJoinNeighbours) ? [{ segment, index, own, result: applyEdits(segment.text, own) }] : [];
  });
  if (edited.length === 0) return [];

  const seen = new Set(known.map(identity));
  const found = await scan(
    edited.map(({ segment, result }) => ({ ...segment, text: result.text })),
    edited.map(({ index }) => index),
  );
  return found.flatMap((finding) => {
    const origin = edited[finding.segment];
    if (!origin) return [];
    const { start, end } = origin.result.toOriginal(finding);
    const mapped = { ...finding, segment: origin.index, start, end };
    return seen.has(identity(mapped)) || liesWithinOne(mapped, origin.own) ? [] : [mapped];
  });
}

/** A model's confidence shifts a little with any change to the text. */
function identity({ segment, start, end, type, confidence, detector }: Finding): string {
  return `${segment} ${start} ${end} ${type} ${detector === 'ner' ? '' : detector ? Math.floor(confidence * 10) : confidence}`;
}

/** Whether a span lies inside one replacement. Such a finding is in our own placeholder. */
function liesWithinOne(span: Span, sorted: readonly Span[]): boolean {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((sorted[middle]?.start ?? 0) <= span.start) low = middle + 1;
    else high = middle;
  }
  return span.end <= (sorted[low - 1]?.end ?? -1);
}
