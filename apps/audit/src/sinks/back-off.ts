const FIRST_MS = 1000;
const LONGEST_MS = 30_000;
const LONGEST_ASKED_MS = 600_000;

/**
 * How long to wait after `failures` failures in a row. The wait doubles each time, with jitter, and is at least what
 * `Retry-After` asks for, up to ten minutes.
 */
export function backOffMs(failures: number, retryAfter = ''): number {
  const own = Math.min(FIRST_MS * 2 ** (failures - 1), LONGEST_MS) * (0.5 + Math.random() / 2);
  const asked = /^\d+$/.test(retryAfter) ? Number(retryAfter) * 1000 : Date.parse(retryAfter) - Date.now();
  return Math.round(Math.max(own, Math.min(asked || 0, LONGEST_ASKED_MS)));
}
