import type { CountedHour } from '@sallyport/contracts/http-api';
import type { CountRequest } from '@sallyport/contracts/proto';
import { type AuditRecord, contributionsOf, DIMENSIONS, hourOf, TOTAL } from '@sallyport/platform/audit-records';
import { asColumn, type Transaction } from '@sallyport/platform/db';

const HOUR_MS = 3_600_000;

interface Sum {
  readonly dimension: string;
  readonly hour: string;
  readonly value: string;
  count: number;
  readonly first_seq: number;
  last_seq: number;
}

/** Adds records, given in chain order, to the hourly counts. The caller must hold the chain's lock. */
export async function addToCounts(
  tx: Transaction,
  orgId: string,
  sealed: readonly { record: AuditRecord; seq: number }[],
): Promise<void> {
  const sums = new Map<string, Sum>();
  for (const { record, seq } of sealed) {
    const hour = hourOf(record.timestamp);
    for (const [dimension, label, amount] of contributionsOf(record)) {
      const value = asColumn(label);
      const key = `${hour} ${dimension} ${value}`;
      let sum = sums.get(key);
      if (!sum) sums.set(key, (sum = { dimension, hour, value, count: 0, first_seq: seq, last_seq: seq }));
      sum.count += amount;
      sum.last_seq = seq;
    }
  }
  const json = JSON.stringify(Array.from(sums.values(), (sum) => ({ ...sum, org_id: orgId })));
  await tx.$executeRaw`
    INSERT INTO audit_count SELECT * FROM json_populate_recordset(NULL::audit_count, ${json}::json)
    ON CONFLICT (org_id, dimension, hour, value)
    DO UPDATE SET count = audit_count.count + excluded.count, last_seq = excluded.last_seq`;
}

/** Returns the counts of every hour that overlaps the period, oldest first, including hours with no records. */
export async function readCounts(db: Transaction, { orgId, after, before }: CountRequest): Promise<CountedHour[]> {
  const first = hourOf(after);
  const groups = await db.$queryRaw<{ hour: Date; dimension: string; counts: Record<string, number> }[]>`
    SELECT hour, dimension, json_object_agg(value, count ORDER BY value) AS counts FROM audit_count
    WHERE org_id = ${orgId} AND dimension = ANY(${[TOTAL, ...DIMENSIONS]}::text[])
      AND hour >= ${first}::timestamptz AND hour < ${before}::timestamptz
    GROUP BY hour, dimension`;
  const found = new Map(groups.map(({ hour, dimension, counts }) => [`${hour.getTime()} ${dimension}`, counts]));

  const hours: CountedHour[] = [];
  for (let time = Date.parse(first); time < Date.parse(before); time += HOUR_MS) {
    hours.push({
      hour: new Date(time).toISOString(),
      records: found.get(`${time} ${TOTAL}`)?.[''] ?? 0,
      ...Object.fromEntries(DIMENSIONS.map((dimension) => [dimension, found.get(`${time} ${dimension}`) ?? {}])),
    } as CountedHour);
  }
  return hours;
}
