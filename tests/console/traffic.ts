import type { AuditRecord } from '@sallyport/platform/audit-records';
import { appendRecords } from '../support/audit-log';
import type { Answer } from '../support/caller';
import type { Org } from '../support/org';
import { CARD, EMAIL, GITHUB_TOKEN, INJECTION, SSN } from '../support/samples';
import type { Showcase } from './showcase';

const HOUR_MS = 3_600_000;

interface Request {
  /** How common it is, against the others. */
  readonly weight: number;
  readonly send: () => Promise<Answer>;
}

export function requestsOf({ apps: { support, coding, search, finance } }: Showcase): Request[] {
  const chat = (weight: number, app: typeof support, model: string, content: string): Request => ({
    weight,
    send: () => app.post('/v1/chat/completions', { model, messages: [{ role: 'user', content }] }),
  });
  const verify = (weight: number, prompt: string): Request => ({
    weight,
    send: () => search.post('/api/v1/verify', { prompt }),
  });
  return [
    chat(210, support, 'gpt-4.1-mini', 'Write a short, friendly reply about our returns policy.'),
    chat(170, coding, 'claude-sonnet-4-5', 'Why does this test fail only on the first run?'),
    chat(90, finance, 'gpt-4.1', 'Explain the change in gross margin in plain words.'),
    chat(45, support, 'claude-haiku-4-5', 'Classify this ticket: the parcel has not arrived.'),
    verify(200, 'How do I reset my single sign-on?'),
    chat(75, support, 'gpt-4.1-mini', `Draft an apology to ${EMAIL} for the late delivery.`),
    chat(30, support, 'gpt-4.1-mini', 'Call the customer back on +44 20 7946 0958 about the invoice.'),
    chat(38, support, 'gpt-4.1-mini', `The customer says that card ${CARD} was charged twice.`),
    chat(24, finance, 'gpt-4.1', 'Prepare a transfer to GB82 WEST 1234 5698 7654 32 for March.'),
    chat(17, coding, 'claude-sonnet-4-5', `The deploy fails with GITHUB_TOKEN=${GITHUB_TOKEN}, why?`),
    chat(20, coding, 'claude-sonnet-4-5', 'Requests to 203.0.113.24 time out after the upgrade.'),
    chat(32, support, 'gpt-4.1', 'Summarize the open disputes on ACC-4471902.'),
    verify(19, INJECTION),
    chat(7, support, 'gpt-4.1-mini', `Verify the caller, whose SSN is ${SSN}.`),
    chat(
      2,
      finance,
      'gpt-4.1',
      `Turn these notes into a memo for the board.\n\nProject Heron closes on the 14th if the audit is clean. The escrow account is DE89 3704 0044 0532 0130 00, and counsel can be reached at ${EMAIL}.`,
    ),
    chat(
      1,
      coding,
      'claude-sonnet-4-5',
      'Write the migration plan for moving the Project Kestrel tenants onto our cluster.',
    ),
    {
      weight: 25,
      send: () =>
        coding.post('/v1/decide', { tool_name: 'read_file', args: { path: 'src/index.ts' }, policy_preset: 'devops' }),
    },
    {
      weight: 3,
      send: () =>
        coding.post('/v1/decide', { tool_name: 'read_file', args: { path: '.env' }, policy_preset: 'devops' }),
    },
  ];
}

/** The same numbers on every run. */
function randomSource(): () => number {
  let state = 1;
  return () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
}

/**
 * Sends each request for real, then copies the records back over some days, as working hours would spread them. The
 * copies' times, latencies and token counts are made up.
 */
export async function fillLog(
  org: Org,
  log: Parameters<typeof appendRecords>[0],
  requests: readonly Request[],
  days: number,
): Promise<void> {
  const models: Partial<AuditRecord>[] = [];
  for (const { weight, send } of requests) {
    const { id, seq, request_id, trace_id, integrity_hash, ...model } = await org.recordOf(await send());
    models.push(...Array<Partial<AuditRecord>>(weight).fill(model));
  }
  const attacks = models.filter(({ finding_counts }) => finding_counts?.some(({ category }) => category === 'attack'));
  const random = randomSource();
  const around = (median: number, spread: number): number =>
    median * Math.exp(spread * (random() + random() + random() - 1.5));
  const now = Date.now();
  const copies: Partial<AuditRecord>[] = [];
  for (let ago = days * 24; ago > 0; ago -= 1) {
    const daylight = (1 + Math.cos(((ago - 2) / 24) * 2 * Math.PI)) / 2;
    const count = Math.round(around((ago <= 24 ? 1 : 0.8) * (70 + 420 * daylight ** 1.5), 0.14));
    for (let index = 0; index < count; index += 1) {
      // Somebody probes for injections in one hour of the last day.
      const pool = ago === 5 && random() < 0.35 ? attacks : models;
      const model = pool[Math.floor(random() * pool.length)];
      const [prompt_tokens, completion_tokens] = [Math.round(around(1400, 1.2)), Math.round(around(380, 1))];
      copies.push({
        ...model,
        timestamp: new Date(now - (ago - index / count) * HOUR_MS).toISOString(),
        latency_ms: Math.round(100 * (model?.usage ? around(1100, 1) : around(2.2 + daylight, 1))) / 100,
        usage: model?.usage && { prompt_tokens, completion_tokens, total_tokens: prompt_tokens + completion_tokens },
      });
    }
  }
  await appendRecords(log, copies.length, (index) => copies[index] ?? {});
}
