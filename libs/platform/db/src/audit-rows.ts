import { type AuditRecord, integrityHash } from '@sallyport/platform/audit-records';
import type { Transaction } from './database';

export interface AuditRow {
  readonly record: AuditRecord;
  readonly body: string;
  readonly seq: number | null;
  readonly chainHash: string;
}

/** A PostgreSQL index entry holds about 2,700 bytes, so a label longer than this is indexed by its hash. */
const MAX_LABEL_LENGTH = 500;

/**
 * Makes a label safe for an indexed column, since PostgreSQL's text cannot hold NUL or a lone surrogate. The column is
 * only for queries; the record's body keeps the label exactly.
 */
export function asColumn(label: string): string;
export function asColumn(label: string | undefined): string | undefined;
export function asColumn(label: string | undefined): string | undefined {
  const text = label?.toWellFormed().replaceAll('\0', '\ufffd');
  return text && text.length > MAX_LABEL_LENGTH ? integrityHash(text) : text;
}

/** The columns that repeat parts of a record, for queries. */
export function columnsOf(record: AuditRecord): Record<string, string | string[] | undefined> {
  const { id, org_id, timestamp, action, request_id, trace_id, actor_id, outcome } = record;
  return {
    id,
    org_id,
    timestamp,
    action,
    request_id,
    trace_id,
    actor_id,
    outcome,
    user_label: asColumn(record.user),
    provider: asColumn(record.provider),
    model: asColumn(record.model),
    finding_types: [...new Set(record.finding_counts?.map(({ type }) => asColumn(type)))],
  };
}

/** Inserts the rows as one JSON parameter of one statement, which is far cheaper per row than the query builder. */
export async function insertAuditRows(tx: Transaction, rows: readonly AuditRow[]): Promise<void> {
  const json = JSON.stringify(
    rows.map(({ record, body, seq, chainHash }) =>
      Object.assign(columnsOf(record), { seq, chain_hash: chainHash, body }),
    ),
  );
  await tx.$executeRaw`INSERT INTO audit_record SELECT * FROM json_populate_recordset(NULL::audit_record, ${json}::json)`;
}
