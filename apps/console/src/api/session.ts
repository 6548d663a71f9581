import type { SignedIn } from '@sallyport/contracts/http-api';
import { type Role, roleCovers } from '@sallyport/contracts/proto';
import { createContext, useContext } from 'react';

/** With no session, `reason` says why the last one ended. */
export interface SessionState {
  readonly session?: SignedIn;
  readonly reason?: string;
}

export const SessionContext = createContext<SignedIn | undefined>(undefined);

export function useSession(): SignedIn {
  const session = useContext(SessionContext);
  if (!session) throw new Error('nobody is signed in');
  return session;
}

export function useCan(role: Role): boolean {
  return roleCovers(useSession().role, role);
}

/** Where the organization's policy and settings are. */
export function useOrgPath(): string {
  return `/api/admin/orgs/${useSession().org_id}`;
}
