import type { Figure, Target } from './scenario';

export const atLeast = (limit: number): Target => ({ bound: 'at least', limit });
export const atMost = (limit: number): Target => ({ bound: 'at most', limit });

type Side = Pick<Figure, 'value' | 'missing'> | undefined;

/** One figure over another. There is none if either side was left out of the run. */
export function ratio(what: string, ours: Side, theirs: Side, target?: Target): Figure[] {
  if (!ours || !theirs) return [];
  const missing = ours.missing ?? theirs.missing ?? (theirs.value > 0 ? undefined : 'there is nothing to divide by');
  return [{ what, value: missing ? NaN : ours.value / theirs.value, unit: 'x', target, missing }];
}

export function verdictOf({ value, target }: Figure): 'met' | 'missed' | 'not measured' | undefined {
  if (!target) return undefined;
  if (!Number.isFinite(value)) return 'not measured';
  return (target.bound === 'at least' ? value >= target.limit : value <= target.limit) ? 'met' : 'missed';
}

const EVERYTHING = 'all figures';

/** Stands for every figure of a contender that could not be had. */
export function absence(of: string, cause: string): Figure {
  return { what: EVERYTHING, of, value: NaN, unit: '', missing: `${of} is missing: ${cause}` };
}

/** A contender's figure, or its absence. */
export function figureOf(figures: readonly Figure[], of: string, what: string): Figure | undefined {
  return figures.find((figure) => figure.of === of && [what, EVERYTHING].includes(figure.what));
}
