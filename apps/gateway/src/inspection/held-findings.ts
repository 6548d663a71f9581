import type { Finding } from '@sallyport/contracts/proto';
import {
  findingKind,
  inCodePoints,
  MAX_LISTED_FINDINGS,
  type RecordedFinding,
} from '@sallyport/platform/audit-records';

/**
 * The first findings in a held text, and the surest of every kind that a rule can ask about, so that the cause of the hold
 * is among them. That one has `omitted` if others of its kind are left out.
 */
export function heldFindings(findings: readonly Finding[], text: string): (RecordedFinding & { omitted?: number })[] {
  const surest = new Map<string, Finding>();
  for (const finding of findings) {
    const kind = findingKind(finding);
    if (finding.confidence > (surest.get(kind)?.confidence ?? -1)) surest.set(kind, finding);
  }
  const omitted = new Map<Finding | undefined, number>();
  let room = MAX_LISTED_FINDINGS - surest.size;
  const listed = findings.filter((finding) => {
    const kept = surest.get(findingKind(finding));
    if (kept === finding || (room -= 1) >= 0) return true;
    omitted.set(kept, (omitted.get(kept) ?? 0) + 1);
    return false;
  });
  return inCodePoints(listed, [{ text, source: 'user', location: 'prompt', unfinished: false }]).map((finding, at) => ({
    ...finding,
    omitted: omitted.get(listed[at]),
  }));
}
