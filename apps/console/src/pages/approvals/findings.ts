import type { Approval } from '@sallyport/api';
import type { RecordedFinding } from '@sallyport/records';

type HeldFinding = RecordedFinding & { omitted?: number };

export function findingsOf({ findings }: Approval): HeldFinding[] {
  return findings as HeldFinding[];
}

export function typesOf(approval: Approval): string[] {
  return [...new Set(findingsOf(approval).map(({ type }) => type))];
}
