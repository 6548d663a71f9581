import { RequestError } from '@sallyport/contracts/proto';
import {
  type AuditRecord,
  headAt,
  hourOf,
  integrityHash,
  isFounding,
  linkAfter,
  type Mac,
  ORIGIN,
  type Place,
  prunedTag,
  type PublishedRecord,
  TOTAL,
} from '@sallyport/platform/audit-records';
import { columnsOf, type Database, type Rows } from '@sallyport/platform/db';
import { isVouchedFor } from './seal';

export const PAGE = 500;
const MAX_SEQ = Number.MAX_SAFE_INTEGER;

/** A stored record, judged against the one stored before it. */
export interface Entry extends Place {
  readonly id: string;
  readonly record: PublishedRecord;
  /** Of its JSON. */
  readonly length: number;
  readonly isSound: boolean;
}

/** The chain at one moment. */
export interface Ends {
  /** The last record that retention removed. */
  readonly pruned: Place;
  readonly last: number;
  /** The chain's head says that it went on after `last`. */
  readonly isCut: boolean;
  /** The id of a row that lies outside the chain, and that nothing vouches for. */
  readonly planted?: string;
}

/** A body that someone has spoilt still gives a record, so that it can be named. */
export function publish({ id, seq, body }: Pick<Rows.AuditRecord, 'id' | 'seq' | 'body'>): PublishedRecord {
  const place = { seq: Number(seq), integrity_hash: integrityHash(body) };
  try {
    return { ...(JSON.parse(body) as AuditRecord), ...place };
  } catch {
    return { id, error: 'the stored record is not JSON', ...place } as PublishedRecord;
  }
}

/** Reads one organization's chain a page at a time, and checks what it reads. */
export class ChainReader {
  constructor(
    private readonly database: Database,
    readonly mac: Mac,
    readonly orgId: string,
  ) {}

  ends(): Promise<Ends> {
    const { mac, orgId: org_id } = this;
    return this.database.transaction(async (tx) => {
      const stored = await tx.auditChain.findUnique({ where: { org_id } });
      const pruned = this.prunedOf(stored);
      const newest = await tx.auditRecord.findFirst({
        where: { org_id, seq: { gt: pruned.seq, lte: MAX_SEQ } },
        orderBy: { seq: 'desc' },
        select: { seq: true, chain_hash: true },
      });
      const outside = await tx.$queryRaw<Pick<Rows.AuditRecord, 'id' | 'seq' | 'body' | 'chain_hash'>[]>`
        (SELECT id, seq, body, chain_hash FROM audit_record WHERE org_id = ${org_id} AND seq <= ${pruned.seq} ORDER BY seq LIMIT 1)
        UNION ALL
        (SELECT id, seq, body, chain_hash FROM audit_record WHERE org_id = ${org_id} AND seq > ${MAX_SEQ} ORDER BY seq LIMIT 1)
        UNION ALL
        SELECT id, seq, body, chain_hash FROM audit_record WHERE org_id = ${org_id} AND seq IS NULL`;
      const head = headAt(mac, newest ? { seq: Number(newest.seq), link: newest.chain_hash } : pruned);
      return {
        pruned,
        last: head.seq,
        isCut: head.seq === 0 || head.seq !== Number(stored?.seq) || head.hash !== stored?.hash,
        planted: outside.find((row) => row.seq !== null || !isVouchedFor(mac, org_id, row))?.id,
      };
    }, 'RepeatableRead');
  }

  /** The next page after a place, up to `last`. If retention has passed that place, it starts with the oldest record. */
  async read(after: number, last: number): Promise<Entry[]> {
    const { mac, orgId: org_id } = this;
    const rows = await this.database.run((db) =>
      db.auditRecord.findMany({
        where: { org_id, seq: { gte: Math.max(after, 1), lte: last } },
        orderBy: { seq: 'asc' },
        take: PAGE + Math.min(after, 1),
      }),
    );
    const placeOf = (row: Rows.AuditRecord): Place => ({ seq: Number(row.seq), link: row.chain_hash });
    const before = Number(rows[0]?.seq) === after ? rows.shift() : undefined;
    let previous = before
      ? placeOf(before)
      : this.prunedOf(await this.database.run((db) => db.auditChain.findUnique({ where: { org_id } })));
    const isInItsHour = await this.hoursOf(rows);

    return rows.map((row) => {
      const [place, record] = [placeOf(row), publish(row)];
      const isSound =
        place.seq === previous.seq + 1 &&
        place.link === linkAfter(mac, org_id, headAt(mac, previous), record.integrity_hash) &&
        // A log that opens with anything else was wiped, even if sound records have come since.
        (place.seq > 1 || isFounding(record)) &&
        hasColumnsOf(record, row) &&
        isInItsHour(record);
      previous = place;
      return { ...place, id: row.id, record, length: row.body.length, isSound };
    });
  }

  async *walk(after: number, last: number, signal?: AbortSignal): AsyncGenerator<Entry> {
    for (let at = after; at < last;) {
      if (signal?.aborted) throw new RequestError('unavailable', 'the walk was cancelled');
      const entries = await this.read(at, last);
      yield* entries;
      at = entries.at(-1)?.seq ?? last;
    }
  }

  private prunedOf(stored: Rows.AuditChain | null): Place {
    const place = { seq: Number(stored?.pruned_seq), link: stored?.pruned_link ?? '' };
    return stored?.pruned_tag === prunedTag(this.mac, this.orgId, place) ? place : ORIGIN;
  }

  /** A query by time looks only where the hours' counts say that records lie. */
  private async hoursOf(rows: readonly Rows.AuditRecord[]): Promise<(record: PublishedRecord) => boolean> {
    // Unlike `toISOString`, `toJSON` does not throw on a time such as PostgreSQL's `infinity`.
    const times = rows.map(({ timestamp }) => timestamp.toJSON()).filter((time) => /^[1-9]/.test(time));
    const hours = await this.database.run((db) =>
      db.auditCount.findMany({
        where: { org_id: this.orgId, dimension: TOTAL, hour: { in: [...new Set(times.map(hourOf))] } },
      }),
    );
    const byHour = new Map(hours.map((each) => [each.hour.toISOString(), each]));
    return ({ timestamp, seq }) => {
      const hour = byHour.get(hourOf(timestamp));
      return hour !== undefined && hour.first_seq <= seq && seq <= hour.last_seq;
    };
  }
}

/** A changed column would hide a sound record from the queries that should find it. */
function hasColumnsOf(record: AuditRecord, row: Rows.AuditRecord): boolean {
  const actual: Record<string, unknown> = { ...row, timestamp: row.timestamp.toJSON() };
  return Object.entries(columnsOf(record)).every(([name, value = null]) =>
    Array.isArray(value) ? JSON.stringify(value) === JSON.stringify(actual[name]) : value === actual[name],
  );
}
