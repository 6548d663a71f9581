import { retentionGet, retentionUpdate } from '@sallyport/contracts/http-api';
import { type Operation, reading, writing } from '@sallyport/platform/admin-rpc';
import { openRetention, sealRetention } from '@sallyport/platform/db';

export const retentionOperations: Operation[] = [
  reading(retentionGet, async ({ tx, orgId, keyring }) => ({
    days: openRetention(keyring, await tx.org.findUniqueOrThrow({ where: { id: orgId } })),
  })),
  writing(retentionUpdate, async ({ tx, orgId, keyring, note }, { body }) => {
    await tx.org.update({ where: { id: orgId }, data: { retention: sealRetention(keyring, orgId, body.days) } });
    note({ action: 'audit_retention_updated', object_id: orgId, details: body, outsideConfig: true });
    return body;
  }),
];
