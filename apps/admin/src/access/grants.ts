import { type Caller, RequestError, type Role, roleCovers } from '@sallyport/contracts/proto';
import type { ReadContext } from '@sallyport/platform/admin-rpc';
import type { Rows } from '@sallyport/platform/db';

const LIMIT_FIELDS = ['expires_at', 'rate_limit_per_minute', 'monthly_quota'] as const;
export type KeyLimits = Pick<Rows.ApiKey, (typeof LIMIT_FIELDS)[number]>;

export function requireRole(caller: Caller, role: string): void {
  if (!roleCovers(caller.role, role as Role)) {
    throw new RequestError(
      'forbidden',
      `role: a key with the role ${caller.role} cannot grant or change the role ${role}`,
    );
  }
}

/** The limits that the caller's own key has. A new key inherits them. */
export async function limitsOfCaller({ tx, caller }: ReadContext): Promise<KeyLimits> {
  const select = { expires_at: true, rate_limit_per_minute: true, monthly_quota: true };
  const callerKey = await tx.apiKey.findUnique({ where: { id: caller.keyId }, select });
  if (!callerKey) throw new RequestError('unauthenticated', 'the API key has been deleted', 'not_found');
  return callerKey;
}

/** Throws if the requested limits are looser than those of the key that sets them. */
export function requireWithin(callerKey: KeyLimits, asked: Partial<KeyLimits>): void {
  for (const field of LIMIT_FIELDS) {
    const [most, value] = [callerKey[field], asked[field]];
    if (most !== null && value !== undefined && (value === null || value > most)) {
      throw new RequestError('forbidden', `${field} cannot go beyond that of the key that sets it`);
    }
  }
}

/** Throws if a change has left no working operator key, since only an operator can create another. */
export async function requireAnOperator({ tx, caller, orgId }: ReadContext): Promise<void> {
  if (caller.role !== 'operator') return;
  const working = await tx.apiKey.count({
    where: {
      org_id: orgId,
      role: 'operator',
      active: true,
      AND: [
        { OR: [{ expires_at: null }, { expires_at: { gt: new Date() } }] },
        { OR: [{ user_id: null }, { user: { status: 'active' } }] },
      ],
    },
  });
  if (working === 0)
    throw new RequestError('conflict', 'this would leave no working operator key; create another first');
}
