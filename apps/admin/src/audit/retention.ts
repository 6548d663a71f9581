import { retentionGet, retentionUpdate } from '@sallyport/contracts/http-api';
import { type Operation, readOperation, writeOperation } from '@sallyport/platform/admin-rpc';
import { openRetention, sealRetention } from '@sallyport/platform/db';

export const retentionOperations: Operation[] = [
  readOperation(retentionGet, async ({ tx, orgId, keyring }) => ({
    days: openRetention(keyring, await tx.org.findUniqueOrThrow({ where: { id: orgId } })),
  })),
  writeOperation(retentionUpdate, async ({ tx, orgId, keyring, note }, { body }) => {
    await tx.org.update({ where: { id: orgId }, data: { retention: sealRetention(keyring, orgId, body.days) } });
    note({ action: 'audit_retention_updated', object_id: orgId, details: body, outsideConfig: true });
    return body;
  }),
];
