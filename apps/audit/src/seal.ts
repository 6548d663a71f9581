import {
  type AuditRecord,
  type ChainHead,
  extendChain,
  isOrgCreation,
  type Mac,
  unsealedTag,
} from '@sallyport/platform/audit-records';
import { insertAuditRows, type Transaction } from '@sallyport/platform/db';
import { addToCounts } from './hourly-counts';

export interface IncomingRecord {
  readonly record: AuditRecord;
  readonly body: string;
}

/**
 * Appends to one organization's chain: first the unsealed records that configuration changes have stored, then
 * `incoming`. The chain's head stays locked until `tx` ends. A record that is already stored is skipped.
 */
export async function seal(
  tx: Transaction,
  mac: Mac,
  orgId: string,
  incoming: readonly IncomingRecord[],
): Promise<void> {
  let head = await lockHead(tx, orgId);
  const linked = (item: IncomingRecord): IncomingRecord & { seq: number; chainHash: string } => {
    const extended = extendChain(mac, orgId, head, item.body);
    head = extended.head;
    return Object.assign({}, item, { seq: head.seq, chainHash: extended.link });
  };

  const changes = (await readUnsealed(tx, mac, orgId)).map(linked);
  if (changes.length > 0) {
    const links = JSON.stringify(changes.map(({ record: { id }, seq, chainHash }) => ({ id, seq, chainHash })));
    await tx.$executeRaw`
      UPDATE audit_record SET seq = link.seq, chain_hash = link."chainHash"
      FROM json_to_recordset(${links}::json) AS link (id uuid, seq bigint, "chainHash" text)
      WHERE audit_record.id = link.id`;
  }
  const fresh = (await withoutStored(tx, incoming)).map(linked);
  if (fresh.length > 0) await insertAuditRows(tx, fresh);
  if (changes.length + fresh.length === 0) return;

  await addToCounts(tx, orgId, [...changes, ...fresh]);
  await tx.$executeRaw`UPDATE audit_chain SET seq = ${head.seq}, hash = ${head.hash} WHERE org_id = ${orgId}`;
}

/** Returns the organization's unsealed records that have a valid tag, oldest first. */
async function readUnsealed(tx: Transaction, mac: Mac, orgId: string): Promise<IncomingRecord[]> {
  const rows = await tx.$queryRaw<{ id: string; body: string; chain_hash: string }[]>`
    SELECT id, body, chain_hash FROM audit_record WHERE org_id = ${orgId} AND seq IS NULL ORDER BY timestamp, ctid`;
  return rows
    .filter((row) => hasValidUnsealedTag(mac, orgId, row))
    .map(({ body }) => ({ body, record: JSON.parse(body) as AuditRecord }))
    .sort((one, other) => Number(isOrgCreation(other.record)) - Number(isOrgCreation(one.record)));
}

export function hasValidUnsealedTag(
  mac: Mac,
  orgId: string,
  row: { id: string; body: string; chain_hash: string },
): boolean {
  return row.chain_hash === unsealedTag(mac, orgId, row.body) && (JSON.parse(row.body) as AuditRecord).id === row.id;
}

async function lockHead(tx: Transaction, orgId: string): Promise<ChainHead> {
  const [head] = await tx.$queryRaw<[{ seq: bigint; hash: string }]>`
    INSERT INTO audit_chain (org_id) VALUES (${orgId})
    ON CONFLICT (org_id) DO UPDATE SET org_id = excluded.org_id RETURNING seq, hash`;
  return { seq: Number(head.seq), hash: head.hash };
}

async function withoutStored(tx: Transaction, incoming: readonly IncomingRecord[]): Promise<IncomingRecord[]> {
  if (incoming.length === 0) return [];
  const byId = new Map(incoming.map((item) => [item.record.id, item]));
  const stored = await tx.$queryRaw<
    { id: string }[]
  >`SELECT id FROM audit_record WHERE id = ANY(${[...byId.keys()]}::uuid[])`;
  for (const { id } of stored) byId.delete(id);
  return [...byId.values()];
}
