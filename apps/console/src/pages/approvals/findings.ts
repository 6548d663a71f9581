import type { Approval } from '@sallyport/contracts/http-api';
import type { RecordedFinding } from '@sallyport/platform/audit-records';

type HeldFinding = RecordedFinding & { omitted?: number };

export function findingsOf({ findings }: Approval): HeldFinding[] {
  return findings as HeldFinding[];
}

export function typesOf(approval: Approval): string[] {
  return [...new Set(findingsOf(approval).map(({ type }) => type))];
}
