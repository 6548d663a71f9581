import { LRUCache } from 'lru-cache';

const FAILURES_IN_A_ROW = 5;
const REST_MS = { first: 5000, most: 60_000 };

interface State {
  failures: number;
  restMs: number;
  outUntil: number;
}

/**
 * Takes a model out once it keeps failing, and after a rest lets one request through to probe it. Each gateway judges for
 * itself, since it may be the one that is cut off. The kill switch is another matter, and nothing here changes it.
 */
export class HealthMonitor {
  private readonly states = new LRUCache<string, State>({
    max: 10_000,
    memoMethod: () => ({ failures: 0, restMs: 0, outUntil: 0 }),
  });

  constructor(private readonly now: () => number = () => performance.now()) {}

  /** Whether a call may start. Saying yes to a probe makes the others wait for another rest. */
  admits(model: string): boolean {
    const state = this.states.get(model);
    if (!state || state.failures < FAILURES_IN_A_ROW) return true;
    if (this.now() < state.outUntil) return false;
    state.restMs = Math.min(2 * state.restMs, REST_MS.most);
    state.outUntil = this.now() + state.restMs;
    return true;
  }

  stateOf(model: string): { failures: number; resting: boolean } {
    const failures = this.states.get(model)?.failures ?? 0;
    return { failures, resting: failures >= FAILURES_IN_A_ROW };
  }

  /** Gives true if this brings the model back. */
  succeeded(model: string): boolean {
    const state = this.states.get(model);
    const wasOut = state !== undefined && state.failures >= FAILURES_IN_A_ROW;
    if (state) state.failures = 0;
    return wasOut;
  }

  /** Gives true if this takes the model out. */
  failed(model: string): boolean {
    const state = this.states.memo(model);
    state.failures += 1;
    if (state.failures !== FAILURES_IN_A_ROW) return false;
    state.restMs = REST_MS.first;
    state.outUntil = this.now() + state.restMs;
    return true;
  }
}
