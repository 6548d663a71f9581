import { numberOf } from '@sallyport/platform/json';

/** The limit that a request asks for, held to the organization's. Some servers take zero or less for "no limit". */
export function withinBudget(asked: unknown, budget: number): number {
  const limit = numberOf(asked) ?? 0;
  return limit > 0 ? Math.min(limit, budget) : budget;
}
