import type { Caller, Role } from '@sallyport/contracts/proto';
import type { OrgConfig } from '../config/org-config';

/** Who is calling, whatever credential they showed. Code outside `auth` knows a caller only by this. */
export interface Principal {
  /** Records, counters and queues know the caller by this id. */
  readonly id: string;
  readonly name: string;
  /** The name that the caller's changes are shown under. */
  readonly displayName: string;
  /** The version of the organization's configuration that the request keeps from start to end. */
  readonly org: OrgConfig;
  /** The gateway is cut off from the database, so `org` is the last version that it saw. */
  readonly isConfigStale: boolean;
  readonly role: Role;
  readonly groupIds: string[];
  readonly userId?: string;
  /** The registered agent that the caller always is. */
  readonly agentId?: string;
  readonly limits: { readonly requestsPerMinute?: number; readonly requestsPerMonth?: number };
  readonly credential:
    | { readonly kind: 'key'; readonly hash: string }
    | { readonly kind: 'session'; readonly id: string; readonly expiresAt: number };
}

/** Describes a principal to the admin services. */
export function callerOf({ id, org, role, displayName }: Principal): Caller {
  return { orgId: org.id, keyId: id, role, displayName };
}
