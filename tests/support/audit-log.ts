import { randomUUID } from 'node:crypto';
import { seal } from '@sallyport/audit-service';
import { type AuditRecord, canonicalJson, newHeader } from '@sallyport/platform/audit-records';
import type { Keyring } from '@sallyport/platform/crypto';
import type { Database } from '@sallyport/platform/db';

const BATCH = 2000;

/** Seals made-up decisions straight into a chain, far faster than requests could. */
export async function appendRecords(
  { database, keyring, orgId }: { database: Database; keyring: Keyring; orgId: string },
  count: number,
  fieldsOf: (index: number) => Partial<AuditRecord> = () => ({}),
): Promise<void> {
  const header = newHeader({ org_id: orgId, action: 'verify', request_id: '', actor_id: randomUUID() });
  for (let from = 0; from < count; from += BATCH) {
    const arrivals = Array.from({ length: Math.min(BATCH, count - from) }, (_, offset) => {
      const hex = () => randomUUID().replaceAll('-', '');
      const ids = { id: randomUUID(), request_id: `req_${hex()}`, trace_id: `trc_${hex()}` };
      const record: AuditRecord = { ...header, ...ids, outcome: 'ALLOW', ...fieldsOf(from + offset) };
      return { record, body: canonicalJson(record) };
    });
    await database.transaction((tx) => seal(tx, keyring.chainMac, orgId, arrivals));
  }
}
