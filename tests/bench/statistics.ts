import type { Figure } from './scenario';

/** By nearest rank. */
export function percentile(values: readonly number[], percent: number): number {
  return Float64Array.from(values).sort()[Math.ceil((values.length * percent) / 100) - 1] ?? NaN;
}

/** The median and the 99th percentile of some times in milliseconds. */
export function percentilesOf(what: string, times: readonly number[]): Figure[] {
  return [50, 99].map((percent) => ({ what: `${what}, p${percent}`, value: percentile(times, percent), unit: 'ms' }));
}

export function median(values: readonly number[]): number {
  const sorted = Float64Array.from(values).sort();
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] ?? NaN) + (sorted[Math.ceil(middle)] ?? NaN)) / 2;
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export type Measured = Pick<Figure, 'value' | 'spread'>;

/** The median of one value from each round. */
export function overRounds(values: readonly number[]): Measured {
  return { value: median(values), spread: [Math.min(...values), Math.max(...values)] };
}

/** A percentile of all rounds' times together, since one round has too few for its tail. */
export function pooled(rounds: readonly (readonly number[])[], percent: number): Measured {
  return {
    ...overRounds(rounds.map((times) => percentile(times, percent))),
    value: percentile(rounds.flat(), percent),
  };
}

/** In milliseconds. */
export async function timed(work: () => Promise<unknown>): Promise<number> {
  const startedAt = performance.now();
  await work();
  return performance.now() - startedAt;
}
