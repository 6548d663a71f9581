import type { ChainReport, CountedHour } from '@sallyport/contracts/http-api';
import type { AuditRecord } from '@sallyport/platform/audit-records';
import { newApiKey } from '@sallyport/platform/crypto';
import { Database, openKeyring } from '@sallyport/platform/db';
import { Client } from 'pg';
import { request } from 'undici';
import { appendRecords } from '../../support/audit-log';
import { bodyOf } from '../../support/caller';
import { eventually } from '../../support/eventually';
import { databaseUrlOf, pidOf, whileFrozen } from '../../support/mesh';
import { newOrg, type Org } from '../../support/org';
import { type Product, startProduct } from '../../support/product';
import { sendTraffic, UNHINDERED } from '../load';
import { residentMb } from '../memory';
import type { BenchOptions, Figure, Scenario } from '../scenario';
import { median } from '../statistics';
import { verifyTraffic } from './verify';

const LOGS = '/api/admin/audit-logs';
const START = Date.parse('2025-01-01T00:00:00Z');
/** Ten thousand records an hour. */
const MS_APART = 360;

async function onMesh(gateways: number, work: (product: Product, masterKey: string) => Promise<Figure[]>) {
  const masterKey = newApiKey();
  const product = await startProduct({ mode: 'mesh', gateways, env: { SALLYPORT_MASTER_KEY: masterKey } });
  try {
    return await work(product, masterKey);
  } finally {
    await product.stop();
  }
}

export const auditIntakeScenario: Scenario = {
  name: 'audit-intake',
  summary: 'two gateways make records while the audit service is paused; then it takes them all',
  run: (options) =>
    onMesh(2, async (product) => {
      const org = await newOrg(product);
      const key = await org.newKey(UNHINDERED);
      let total = 0;
      const make = async (seconds: number): Promise<number> => {
        const runs = product.urls.map((url) => sendTraffic(key.at(url), verifyTraffic, { ...options, seconds }));
        const made = (await Promise.all(runs)).reduce((sum, { times }) => sum + times.length, 0);
        total += made;
        return made;
      };
      const untilStored = (): Promise<void> =>
        eventually(async () => {
          const { hours } = bodyOf(await org.admin.get<{ hours: CountedHour[] }>(`${LOGS}/counts`));
          const stored = hours.reduce((sum, { actions }) => sum + (actions.verify ?? 0), 0);
          if (stored !== total) throw new Error(`${stored} of ${total} records are stored`);
        });
      await make(options.seconds / 2);
      await untilStored();

      const startedAt = performance.now();
      const made = await whileFrozen(product, 'audit', () => make(options.seconds));
      const thawedAt = performance.now();
      await untilStored();
      const [making, taking] = [thawedAt - startedAt, performance.now() - thawedAt];
      return [
        { what: 'two gateways make', value: (made * 1000) / making, unit: 'records/s' },
        { what: 'the audit service takes', value: (made * 1000) / taking, unit: 'records/s' },
        { what: 'ratio (target: 1 or more)', value: making / taking, unit: 'x' },
      ];
    }),
};

/** A tenth are blocked for an SSN, one in a thousand has an IBAN, and each of 200 users has as many as the next. */
export function recordAt(index: number): Partial<AuditRecord> {
  const type = index % 10 === 0 ? 'SSN' : index % 1000 === 1 ? 'IBAN' : undefined;
  const kind = { category: 'financial', tier: 1, location: 'prompt', source: 'user' } as const;
  return {
    timestamp: new Date(START + index * MS_APART).toISOString(),
    action: index % 2 ? 'chat_completion' : 'verify',
    outcome: type === 'SSN' ? 'BLOCK' : 'ALLOW',
    user: `user-${index % 200}`,
    ...(index % 2 === 1 && { provider: 'openai', model: `model-${index % 7}` }),
    finding_counts: type ? [{ ...kind, type, count: 1, max_confidence: 0.9 }] : [],
    detectors_run: ['rules'],
    config_version: 1,
    latency_ms: 1.5,
  };
}

/** Each with the number of records that its page must have, in any log of 50,000 or more. */
const FILTERS = {
  'outcome=BLOCK': 50,
  'user=user-7': 50,
  'user=nobody': 0,
  'model=model-3&outcome=ALLOW': 50,
  'finding_type=SSN': 50,
  'finding_type=IBAN': 50,
  'created_before=2025-01-01T02:30:00Z': 50,
};

async function pageMs(org: Org, filter: string, expected: number | undefined): Promise<number> {
  const times: number[] = [];
  for (let round = 0; round < 41; round += 1) {
    const startedAt = performance.now();
    const { items } = bodyOf(await org.admin.get<{ items: unknown[] }>(`${LOGS}?${filter}`));
    times.push(performance.now() - startedAt);
    if (items.length !== (expected ?? items.length)) throw new Error(`${filter} gave ${items.length} records`);
  }
  return median(times.slice(10));
}

/** `read` gives the number of records that it went through. */
async function wholeLog(product: Product, count: number, read: () => Promise<number>): Promise<[number, number]> {
  const now = (): number => residentMb(pidOf(product, 'audit')) + residentMb(pidOf(product, 'gateway-0'));
  let peak = now();
  const watch = setInterval(() => (peak = Math.max(peak, now())), 100);
  const startedAt = performance.now();
  const seen = await read().finally(() => clearInterval(watch));
  if (seen < count) throw new Error(`only ${seen} of ${count} records were read`);
  return [peak, (seen * 1000) / (performance.now() - startedAt)];
}

async function measure(product: Product, org: Org, count: number, signal: AbortSignal): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const [what, expected] of Object.entries(FILTERS))
    figures.push({ what, value: await pageMs(org, what, count >= 50_000 ? expected : undefined), unit: 'ms' });

  const headers = { authorization: `Bearer ${org.admin.key}` };
  const get = async (path: string) =>
    (await request(`${product.url}${LOGS}/${path}`, { headers, signal, headersTimeout: 0 })).body;
  const readers = {
    async export() {
      let lines = 0;
      for await (const chunk of (await get('export')) as AsyncIterable<Buffer>)
        for (let at = chunk.indexOf(10); at >= 0; at = chunk.indexOf(10, at + 1)) lines += 1;
      return lines;
    },
    async verify() {
      const { ok, records } = (await (await get('verify')).json()) as ChainReport;
      return ok ? records : 0;
    },
  };
  for (const [name, read] of Object.entries(readers)) {
    const [peak, rate] = await wholeLog(product, count, read);
    figures.push({ what: `${name}, peak memory`, value: peak, unit: 'MB' });
    figures.push({ what: name, value: rate, unit: 'records/s' });
  }
  return figures;
}

/** Building the secondary indexes afterwards is quicker than keeping them up. */
async function inBulk(url: string, load: () => Promise<void>): Promise<void> {
  const client = new Client(url);
  await client.connect();
  try {
    const { rows } = await client.query<{ indexname: string; indexdef: string }>(
      `SELECT indexname, indexdef FROM pg_indexes WHERE tablename = 'audit_record' AND indexdef NOT LIKE '%UNIQUE%'`,
    );
    for (const { indexname } of rows) await client.query(`DROP INDEX ${indexname}`);
    await load();
    for (const { indexdef } of rows) await client.query(indexdef);
    await client.query('VACUUM ANALYZE');
  } finally {
    await client.end();
  }
}

/** Measures a log with 10,000 records for each of `seconds`, and again with ten times as many. Each figure is then given with its ratio. */
export function atTwoSizes(
  { seconds, signal }: BenchOptions,
  recordOf: (index: number) => Partial<AuditRecord>,
  take: typeof measure,
  target?: Figure['target'],
): Promise<Figure[]> {
  return onMesh(1, async (product, key) => {
    const org = await newOrg(product);
    const url = databaseUrlOf(product);
    const database = Database.at(url);
    const results: Figure[][] = [];
    const sizes = [1, 10].map((times) => Math.ceil(seconds * 10_000) * times);
    try {
      const log = { database, keyring: await openKeyring(database, () => ({ key, origin: 'it' })), orgId: org.id };
      for (const [step, size] of sizes.entries()) {
        const had = sizes[step - 1] ?? 0;
        const fieldsOf = (index: number) => (signal.throwIfAborted(), recordOf(had + index));
        await inBulk(url, () => appendRecords(log, size - had, fieldsOf));
        results.push(await take(product, org, size, signal));
      }
    } finally {
      await database.close();
    }
    const [small = [], large = []] = results;
    return large.flatMap((figure, index) => [
      figure,
      {
        what: `  against ${sizes[0]?.toLocaleString('en')} records`,
        value: figure.value / (small[index]?.value ?? NaN),
        unit: 'x',
        target,
      },
    ]);
  });
}

export const auditScaleScenario: Scenario = {
  name: 'audit-scale',
  summary: 'filtered pages, export and verification with 10,000 records for each of --seconds, then ten times as many',
  run: (options) => atTwoSizes(options, recordAt, measure),
};
