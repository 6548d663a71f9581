import { type AuditRecord, integrityHash } from '@sallyport/platform/audit-records';
import type { Transaction } from './database';

export interface AuditRow {
  readonly record: AuditRecord;
  readonly body: string;
  readonly seq: number | null;
  readonly chainHash: string;
}

/** An index entry holds about 2,700 bytes. */
const MAX_LABEL_LENGTH = 500;

/** PostgreSQL's text holds neither NUL nor a lone surrogate. The body keeps a label exactly; this is for queries. */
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

/** One statement with one parameter, which costs far less for each row than the query builder would. */
export async function insertAuditRows(tx: Transaction, rows: readonly AuditRow[]): Promise<void> {
  const json = JSON.stringify(
    rows.map(({ record, body, seq, chainHash }) => ({ ...columnsOf(record), seq, chain_hash: chainHash, body })),
  );
  await tx.$executeRaw`INSERT INTO audit_record SELECT * FROM json_populate_recordset(NULL::audit_record, ${json}::json)`;
}
