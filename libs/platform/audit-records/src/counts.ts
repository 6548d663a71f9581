import { latencyBucket } from './latency';
import type { AuditRecord } from './record';

/** Every record counts once here, under the empty value. */
export const TOTAL = 'records';

type Values = readonly (string | undefined)[] | undefined;

/** For each of these, a record counts once under every value that it has. */
const VALUES_OF = {
  actions: ({ action }) => [action],
  outcomes: ({ outcome }) => [outcome],
  would_be: ({ would_be }) => [would_be],
  finding_types: ({ finding_counts }) => finding_counts?.map(({ type }) => type),
  matched_rules: ({ matched_rules }) => matched_rules,
  shadow_rules: ({ shadow_rules }) => shadow_rules,
  degraded: ({ degraded }) => degraded,
  models: ({ outcome, provider, model }) => (outcome && provider && model ? [`${provider}/${model}`] : []),
  // A broken stream, a refused key and an unknown model fail the last model tried. Other refusals are the request's fault.
  model_failures: ({ skipped = [], error, provider_status, provider, model }) => [
    ...skipped.map((each) => (each.reason === 'failed' ? each.model : undefined)),
    error === 'provider_error' && [undefined, 401, 403, 404].includes(provider_status) && provider && model
      ? `${provider}/${model}`
      : undefined,
  ],
  // A proxied request's time is mostly its provider's, and would drown that of the others.
  latency_ms: ({ provider, latency_ms }) => (provider ? [] : [latencyBucket(latency_ms)]),
  proxy_latency_ms: ({ provider, latency_ms }) => (provider ? [latencyBucket(latency_ms)] : []),
} satisfies Record<string, (record: AuditRecord) => Values>;

export type Dimension = keyof typeof VALUES_OF | 'tokens';
export const DIMENSIONS = [...Object.keys(VALUES_OF), 'tokens'] as Dimension[];

/** A provider reports its own usage. More than this in one call is no count of tokens, and could overflow a sum. */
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
