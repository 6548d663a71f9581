import { latencyBucket } from './latency';
import type { AuditRecord } from './record';

/** The dimension that counts every record once, under the empty string. */
export const TOTAL = 'records';

type Values = readonly (string | undefined)[] | undefined;

/** The dimensions of the hourly counts. In each, a record counts once under every value that it has. */
const VALUES_OF = {
  actions: ({ action }) => [action],
  outcomes: ({ outcome }) => [outcome],
  would_be: ({ would_be }) => [would_be],
  finding_types: ({ finding_counts }) => finding_counts?.map(({ type }) => type),
  matched_rules: ({ matched_rules }) => matched_rules,
  shadow_rules: ({ shadow_rules }) => shadow_rules,
  degraded: ({ degraded }) => degraded,
  models: ({ outcome, provider, model }) => (outcome && provider && model ? [`${provider}/${model}`] : []),
  // Counts models that failed and were skipped. The last model tried counts too if its stream broke, its key was
  // refused or the provider does not know it. Other provider errors are the request's fault.
  model_failures: ({ skipped = [], error, provider_status, provider, model }) => [
    ...skipped.map((each) => (each.reason === 'failed' ? each.model : undefined)),
    error === 'provider_error' && [undefined, 401, 403, 404].includes(provider_status) && provider && model
      ? `${provider}/${model}`
      : undefined,
  ],
  // Proxied requests are counted apart, because the provider's time would dwarf the latency of other requests.
  latency_ms: ({ provider, latency_ms }) => (provider ? [] : [latencyBucket(latency_ms)]),
  proxy_latency_ms: ({ provider, latency_ms }) => (provider ? [latencyBucket(latency_ms)] : []),
} satisfies Record<string, (record: AuditRecord) => Values>;

export type Dimension = keyof typeof VALUES_OF | 'tokens';
export const DIMENSIONS = [...Object.keys(VALUES_OF), 'tokens'] as Dimension[];

/**
 * Providers report their own usage. A count this large for one call is ignored: it is bogus, and could overflow a sum.
 */
const MAX_TOKENS = 2 ** 31;

export type Contribution = readonly [dimension: Dimension | typeof TOTAL, value: string, amount: number];

/** What a record adds to its hour's counts. */
export function contributionsOf(record: AuditRecord): Contribution[] {
  const all: Contribution[] = [[TOTAL, '', 1]];
  for (const [dimension, valuesOf] of Object.entries(VALUES_OF)) {
    for (const value of new Set(valuesOf(record))) if (value) all.push([dimension as Dimension, value, 1]);
  }
  for (const kind of ['prompt', 'completion', 'cached'] as const) {
    const amount = record.usage?.[`${kind}_tokens`] ?? 0;
    if (Number.isInteger(amount) && amount > 0 && amount < MAX_TOKENS) all.push(['tokens', kind, amount]);
  }
  return all;
}

/** The start of the hour, in UTC, of a time as `toISOString` writes it. */
export function hourOf(timestamp: string): string {
  return `${timestamp.slice(0, 13)}:00:00.000Z`;
}
