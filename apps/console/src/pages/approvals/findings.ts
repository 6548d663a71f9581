import type { Approval } from '@sallyport/api';
import type { RecordedFinding } from '@sallyport/records';

export function findingsOf({ findings }: Approval): RecordedFinding[] {
  return findings as RecordedFinding[];
}

export function typesOf(approval: Approval): string[] {
  return [...new Set(findingsOf(approval).map(({ type }) => type))];
}
