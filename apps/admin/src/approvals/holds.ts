import { randomUUID } from 'node:crypto';
import { approvalHold, approvalRedeem, type Redemption } from '@sallyport/contracts/http-api';
import { type Operation, readOperation } from '@sallyport/platform/admin-rpc';
import { sealField, stateOf } from './view';

/** How long a request waits for a reviewer, and then how long an approval waits to be used. */
const HOLD_MS = 24 * 3_600_000;

/**
 * The operations that the gateway calls to hold and release requests. They write no audit record, because the gateway's
 * record of its decision covers them.
 */
export const holdOperations: Operation[] = [
  readOperation(
    approvalHold,
    async ({ tx, orgId, caller, requestId, keyring }, { body: { traceId, userId, digest, text, findings } }) => {
      const id = randomUUID();
      await tx.approval.create({
        select: { id: true },
        data: {
          id,
          org_id: orgId,
          trace_id: traceId,
          request_id: requestId,
          key_id: caller.keyId,
          user_id: userId,
          digest,
          text: sealField(keyring, id, 'text', text),
          findings: findings.map((finding) => ({ ...finding })),
          expires_at: new Date(Date.now() + HOLD_MS),
        },
      });
      return { approvalId: id, traceId };
    },
  ),

  readOperation(approvalRedeem, async ({ tx, orgId, caller }, { body: { id, digest } }): Promise<Redemption> => {
    const where = { org_id: orgId, key_id: caller.keyId, id, digest };
    const usable = { status: 'APPROVED', used_at: null, decided_at: { gt: new Date(Date.now() - HOLD_MS) } };
    const { count } = await tx.approval.updateMany({ where: { ...where, ...usable }, data: { used_at: new Date() } });
    if (count === 1) return { state: 'granted' };
    const row = await tx.approval.findFirst({ where, omit: { text: true } });
    const status = row && stateOf(row).effective_status;
    if (row && status === 'PENDING') return { state: 'pending', approvalId: row.id, traceId: row.trace_id };
    return { state: status === 'DENIED' ? 'denied' : 'unknown' };
  }),
];
