import { existsSync, readFileSync } from 'node:fs';

const HAS_PROC = existsSync('/proc/self/status');

/** The resident memory of one process in megabytes, which is 0 once it has ended. NaN on a system with no `/proc`. */
export function residentMb(pid: number | undefined): number {
  if (!HAS_PROC || pid === undefined) return NaN;
  try {
    return (Number(/^VmRSS:\s+(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0) * 1024) / 1e6;
  } catch {
    return 0;
  }
}
