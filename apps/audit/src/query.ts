import { type QueryRequest, type QueryResponse, type RecordFilter, RequestError } from '@sallyport/contracts/proto';
import { hourOf, TOTAL } from '@sallyport/platform/audit-records';
import { asColumn, type Rows, type Transaction } from '@sallyport/platform/db';

/** A range of sequence numbers (both ends included), the order to read it in, and the most rows to return. */
export interface SeqRange {
  readonly from: number;
  readonly to: number;
  readonly order: 'asc' | 'desc';
  readonly limit: number;
}

/** Returns a page of sealed records, newest first. The cursor is a `seq`, so new records never shift a page. */
export async function queryRecords(db: Transaction, request: QueryRequest): Promise<QueryResponse> {
  const { orgId, filter, cursor, limit } = request;
  if (cursor !== undefined && !/^\d{1,15}$/.test(cursor))
    throw new RequestError('invalid', 'cursor must be a next_cursor from this route');
  const to = cursor === undefined ? Number.MAX_SAFE_INTEGER : Number(cursor) - 1;
  const rows = await findRecords(db, orgId, filter, { from: 1, to, order: 'desc', limit: limit + 1 });
  const records = rows.slice(0, limit).map(({ body, seq }) => ({ body, seq: Number(seq) }));
  return { records, nextCursor: rows.length > limit ? String(records.at(-1)?.seq) : undefined };
}

export async function findRecords(
  db: Transaction,
  orgId: string,
  filter: RecordFilter,
  range: SeqRange,
): Promise<Pick<Rows.AuditRecord, 'id' | 'seq' | 'body'>[]> {
  const { kinds, findingType } = filter;
  const { from, to } = await narrowedByTime(db, orgId, filter, range);
  if (from > to) return [];
  return db.auditRecord.findMany({
    where: {
      org_id: orgId,
      seq: { gte: from, lte: to },
      id: filter.id,
      action: kinds.length > 1 ? { in: kinds } : kinds[0],
      outcome: filter.outcome,
      request_id: filter.requestId,
      trace_id: filter.traceId,
      actor_id: filter.actorId,
      user_label: asColumn(filter.user),
      provider: asColumn(filter.provider),
      model: asColumn(filter.model),
      finding_types: findingType === undefined ? undefined : { hasEvery: [asColumn(findingType)] },
      timestamp: { gte: filter.createdAfter, lt: filter.createdBefore },
    },
    select: { id: true, body: true, seq: true },
    orderBy: { seq: range.order },
    take: range.limit,
  });
}

/**
 * Narrows a range of sequence numbers to the filter's period. Records can arrive late, so the chain is not sorted by
 * time, but each hour's count stores the first and last `seq` of its records.
 */
async function narrowedByTime(
  db: Transaction,
  orgId: string,
  { createdAfter, createdBefore }: RecordFilter,
  { from, to }: SeqRange,
): Promise<{ from: number; to: number }> {
  if (createdAfter === undefined && createdBefore === undefined) return { from, to };
  const { _min, _max } = await db.auditCount.aggregate({
    where: { org_id: orgId, dimension: TOTAL, hour: { gte: createdAfter && hourOf(createdAfter), lt: createdBefore } },
    _min: { first_seq: true },
    _max: { last_seq: true },
  });
  return { from: Math.max(from, Number(_min.first_seq)), to: Math.min(to, Number(_max.last_seq)) };
}
