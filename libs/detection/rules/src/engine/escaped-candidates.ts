import { countWhile, type Span } from '@sallyport/detection/text';

import type { Candidate } from './candidate';
import { indexByType } from './overlaps';

/**
 * Merges the matches in a text as written with the matches in the unescaped text. As written, `\njo@example.com` holds
 * an address that starts with `n`, so a match that cuts through an escape is dropped in favour of the unescaped one. If
 * there is none, the match is kept and widened over that escape, since a backslash in front must not hide a value.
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
