import { type Caller, RequestError, type Role, roleCovers } from '@sallyport/contracts/proto';
import type { ReadContext } from '@sallyport/platform/admin-rpc';
import type { Rows } from '@sallyport/platform/db';

const BOUNDS = ['expires_at', 'rate_limit_per_minute', 'monthly_quota'] as const;
export type Bounds = Pick<Rows.ApiKey, (typeof BOUNDS)[number]>;

export function requireRole(caller: Caller, role: string): void {
  if (!roleCovers(caller.role, role as Role)) {
    throw new RequestError(
      'forbidden',
      `role: a key with the role ${caller.role} cannot grant or change the role ${role}`,
    );
  }
}

/** The limits that the caller's own key has. A new key inherits them. */
export async function boundsOf({ tx, caller }: ReadContext): Promise<Bounds> {
  const select = { expires_at: true, rate_limit_per_minute: true, monthly_quota: true };
  const maker = await tx.apiKey.findUnique({ where: { id: caller.keyId }, select });
  if (!maker) throw new RequestError('unauthenticated', 'the API key has been deleted', 'not_found');
  return maker;
}

/** No key grants more than its maker has. */
export function requireWithin(maker: Bounds, asked: Partial<Bounds>): void {
  for (const field of BOUNDS) {
    const [most, value] = [maker[field], asked[field]];
    if (most !== null && value !== undefined && (value === null || value > most)) {
      throw new RequestError('forbidden', `${field} cannot go beyond that of the key that sets it`);
    }
  }
}

/** Called after a change. Only an operator can make another, so the last working one must stay. */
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
