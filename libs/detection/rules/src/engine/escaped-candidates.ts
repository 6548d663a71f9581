import { countWhile, type Span } from '@sallyport/detection/text';

import type { Candidate } from './candidate';
import { indexByType } from './overlaps';

/**
 * Joins what was found in a text as written with what was found once its escapes were undone. Read as written,
 * `\njo@example.com` holds an address that starts with `n`. Such a hit gives way to the unescaped one. If there is
 * none it stands, since a backslash in front must not hide a value, and takes in the escapes that it cuts.
 */
export function preferUnescaped(asWritten: Candidate[], unescaped: Candidate[], escapes: readonly Span[]): Candidate[] {
  const escapeCutAt = (offset: number): Span | undefined => {
    const escape = escapes[countWhile(escapes.length, (index) => (escapes[index]?.start ?? 0) < offset) - 1];
    return escape && escape.end > offset ? escape : undefined;
  };
  const unescapedOf = indexByType(unescaped);
  const kept = asWritten.flatMap((candidate) => {
    const first = escapeCutAt(candidate.start);
    const last = escapeCutAt(candidate.end);
    if (!first && !last) return candidate;
    if (unescapedOf(candidate.detector.type).overlaps(candidate)) return [];
    return { ...candidate, start: first?.start ?? candidate.start, end: last?.end ?? candidate.end };
  });
  return kept.concat(unescaped);
}
