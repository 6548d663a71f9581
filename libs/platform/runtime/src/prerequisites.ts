import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from './logger';
import { causeOf, StartupError } from './startup-error';

const RETRY_MS = 500;

export function required(value: string | undefined, variable: string): string {
  if (!value) throw new StartupError(`${variable} must be set`);
  return value;
}

/** Repeats `attempt` until it succeeds, logging each new cause of failure. Once `signal` aborts, it throws the last failure. */
export async function waitFor(attempt: () => Promise<void>, logger: Logger, signal: AbortSignal): Promise<void> {
  for (let logged = ''; ;) {
    try {
      await attempt();
      return;
    } catch (error) {
      if (signal.aborted) throw error;
      const cause = causeOf(error);
      if (cause !== logged) logger.warn('waiting to start', { cause });
      logged = cause;
      if (!(await sleep(RETRY_MS, true, { signal }).catch(() => false))) throw error;
    }
  }
}
