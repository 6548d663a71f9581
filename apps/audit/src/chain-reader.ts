import { RequestError } from '@sallyport/contracts/proto';
import {
  type AuditRecord,
  CHAIN_START,
  type ChainPosition,
  headAt,
  hourOf,
  integrityHash,
  isOrgCreation,
  linkAfter,
  type Mac,
  prunedTag,
  type PublishedRecord,
  TOTAL,
} from '@sallyport/platform/audit-records';
import { columnsOf, type Database, type Rows } from '@sallyport/platform/db';
import { hasValidUnsealedTag } from './seal';

export const PAGE = 500;
const MAX_SEQ = Number.MAX_SAFE_INTEGER;

/** A stored record, with the result of verifying it against the record stored before it. */
export interface ChainEntry extends ChainPosition {
  readonly id: string;
  readonly record: PublishedRecord;
  /** The length of the record's JSON. */
  readonly length: number;
  readonly isValid: boolean;
}

/** Where an organization's chain starts and ends, read at one instant. */
export interface ChainBounds {
  /** The last record that retention removed. */
  readonly pruned: ChainPosition;
  readonly last: number;
  /** Whether records are missing from the end: the chain is empty, or its stored head does not match record `last`. */
  readonly isTruncated: boolean;
  /** The id of a row that lies outside the chain and has no valid tag, so that Sallyport cannot have written it. */
  readonly plantedId?: string;
}

/** Turns a row into a published record. A corrupted body still gives a record, so that a report can name it. */
export function toPublishedRecord({ id, seq, body }: Pick<Rows.AuditRecord, 'id' | 'seq' | 'body'>): PublishedRecord {
  const position = { seq: Number(seq), integrity_hash: integrityHash(body) };
  try {
    return { ...(JSON.parse(body) as AuditRecord), ...position };
  } catch {
    return { id, error: 'the stored record is not JSON', ...position } as PublishedRecord;
  }
}

/** Reads one organization's chain a page at a time, and checks what it reads. */
export class ChainReader {
  constructor(
    private readonly database: Database,
    readonly mac: Mac,
    readonly orgId: string,
  ) {}

  bounds(): Promise<ChainBounds> {
    const { mac, orgId: org_id } = this;
    return this.database.transaction(async (tx) => {
      const stored = await tx.auditChain.findUnique({ where: { org_id } });
      const pruned = this.prunedPosition(stored);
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
        isTruncated: head.seq === 0 || head.seq !== Number(stored?.seq) || head.hash !== stored?.hash,
        plantedId: outside.find((row) => row.seq !== null || !hasValidUnsealedTag(mac, org_id, row))?.id,
      };
    }, 'RepeatableRead');
  }

  /**
   * Reads the page that follows record `after`, up to record `last`. If retention has already removed that part of the
   * chain, the page starts with the oldest record that is left.
   */
  async read(after: number, last: number): Promise<ChainEntry[]> {
    const { mac, orgId: org_id } = this;
    const rows = await this.database.run((db) =>
      db.auditRecord.findMany({
        where: { org_id, seq: { gte: Math.max(after, 1), lte: last } },
        orderBy: { seq: 'asc' },
        take: PAGE + Math.min(after, 1),
      }),
    );
    const positionOf = (row: Rows.AuditRecord): ChainPosition => ({ seq: Number(row.seq), link: row.chain_hash });
    const before = Number(rows[0]?.seq) === after ? rows.shift() : undefined;
    let previous = before
      ? positionOf(before)
      : this.prunedPosition(await this.database.run((db) => db.auditChain.findUnique({ where: { org_id } })));
    const isInItsHour = await this.hourRangeCheck(rows);

    return rows.map((row) => {
      const [position, record] = [positionOf(row), toPublishedRecord(row)];
      const isValid =
        position.seq === previous.seq + 1 &&
        position.link === linkAfter(mac, org_id, headAt(mac, previous), record.integrity_hash) &&
        // A log that does not start with the organization's creation was wiped, even if later records are valid.
        (position.seq > 1 || isOrgCreation(record)) &&
        columnsMatch(record, row) &&
        isInItsHour(record);
      previous = position;
      return { ...position, id: row.id, record, length: row.body.length, isValid };
    });
  }

  async *walk(after: number, last: number, signal?: AbortSignal): AsyncGenerator<ChainEntry> {
    for (let at = after; at < last;) {
      if (signal?.aborted) throw new RequestError('unavailable', 'the walk was cancelled');
      const entries = await this.read(at, last);
      yield* entries;
      at = entries.at(-1)?.seq ?? last;
    }
  }

  private prunedPosition(stored: Rows.AuditChain | null): ChainPosition {
    const position = { seq: Number(stored?.pruned_seq), link: stored?.pruned_link ?? '' };
    return stored?.pruned_tag === prunedTag(this.mac, this.orgId, position) ? position : CHAIN_START;
  }

  /**
   * Returns a test of whether a record lies within the range of `seq` that its hour's count gives. A query by time
   * searches only that range, so it would miss a record outside it.
   */
  private async hourRangeCheck(rows: readonly Rows.AuditRecord[]): Promise<(record: PublishedRecord) => boolean> {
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

/** Whether a row's columns match its record. A changed column would hide a valid record from queries. */
function columnsMatch(record: AuditRecord, row: Rows.AuditRecord): boolean {
  const actual: Record<string, unknown> = { ...row, timestamp: row.timestamp.toJSON() };
  return Object.entries(columnsOf(record)).every(([name, value = null]) =>
    Array.isArray(value) ? JSON.stringify(value) === JSON.stringify(actual[name]) : value === actual[name],
  );
}
