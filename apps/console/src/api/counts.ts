import type { CountedHour } from '@sallyport/contracts/http-api';
import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import { call, withQuery } from './client';
import { PATHS } from './lookups';

const HOUR_MS = 3_600_000;

export const RANGES = {
  '24h': { title: '24 hours', slots: 24, hours: 1 },
  '7d': { title: '7 days', slots: 28, hours: 6 },
  '30d': { title: '30 days', slots: 30, hours: 24 },
} as const;
export type Range = keyof typeof RANGES;
export type Dimension = Exclude<keyof CountedHour, 'hour' | 'records'>;

/** Some hours in a row. Its ends are named as the audit log's filters are. */
export interface Stretch {
  readonly period: { readonly created_after: string; readonly created_before: string };
  readonly hours: readonly CountedHour[];
}

export interface Counts extends Stretch {
  readonly slots: readonly Stretch[];
}

/** The range ends with the slot that is running. Slots begin at local midnight, as nearly as whole hours of UTC allow. */
async function readCounts(range: Range, signal: AbortSignal): Promise<Counts> {
  const { slots, hours: size } = RANGES[range];
  const step = size * HOUR_MS;
  const shift = Math.round(new Date().getTimezoneOffset() / 60) * HOUR_MS;
  const start = (Math.floor((Date.now() - shift) / step) + 1 - slots) * step + shift;
  const periodOf = (from: number, to: number): Stretch['period'] => ({
    created_after: new Date(start + from * step).toISOString(),
    created_before: new Date(start + to * step).toISOString(),
  });
  const period = periodOf(0, slots);
  const { hours } = await call<{ hours: CountedHour[] }>('GET', withQuery(`${PATHS.log}/counts`, period), { signal });
  return {
    period,
    hours,
    slots: Array.from({ length: slots }, (_, at) => ({
      period: periodOf(at, at + 1),
      hours: hours.slice(at * size, (at + 1) * size),
    })),
  };
}

export function useCounts(range: Range, { everyMs = 30_000, isAside = true } = {}): UseQueryResult<Counts> {
  return useQuery({
    queryKey: ['counts', range],
    queryFn: ({ signal }) => readCounts(range, signal),
    refetchInterval: everyMs,
    meta: { aside: isAside ? 'the counts of traffic' : undefined },
  });
}

/** Each value's count over some hours. The values come from traffic, so the object has no prototype for one to meet. */
export function totals({ hours }: Pick<Stretch, 'hours'>, dimension: Dimension): Record<string, number> {
  const sums = Object.create(null) as Record<string, number>;
  for (const hour of hours)
    for (const [value, count] of Object.entries(hour[dimension])) sums[value] = (sums[value] ?? 0) + count;
  return sums;
}

export function sumOf(counts: Readonly<Record<string, number>>): number {
  return Object.values(counts).reduce((sum, count) => sum + count, 0);
}

export function largestFirst(counts: Readonly<Record<string, number>>): [string, number][] {
  return Object.entries(counts).sort(([, one], [, other]) => other - one);
}

/** The `provider/model` names that have had traffic, busiest first. */
export function modelsSeen(counts: Counts | undefined): string[] {
  return counts ? largestFirst(totals(counts, 'models')).map(([name]) => name) : [];
}

const PROXIED = 'chat_completion,messages,responses,embeddings';
const CHECKS = 'verify,validate,validate_output,scan,decide,redact';
/** Values of the filter `action` that leave out changes of configuration. */
export const REQUESTS = { proxied: PROXIED, checks: CHECKS, all: `${PROXIED},${CHECKS}` };

/** The audit page, with these filters. */
export function recordsLink(filters: Readonly<Record<string, string | undefined>>): string {
  return withQuery('/console/audit', filters);
}

/** The filters that find the records of a `provider/model`. */
export function modelFilters(name: string): { provider: string; model: string } {
  const slash = name.indexOf('/');
  return { provider: name.slice(0, slash), model: name.slice(slash + 1) };
}
