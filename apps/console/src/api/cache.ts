import { MutationCache, QueryCache, QueryClient } from '@tanstack/react-query';
import { ApiError } from './client';

export const SESSION = '/api/admin/session';

/** Forgets all that a session saw. `reason` is what the sign-in page then says. */
export function forgetSession(reason?: string): void {
  cache.setQueryData([SESSION], { reason });
  cache.removeQueries({ predicate: ({ queryKey }) => queryKey[0] !== SESSION });
  cache.getMutationCache().clear();
}

export function checkSession(): void {
  void cache.invalidateQueries({ queryKey: [SESSION] }, { cancelRefetch: false });
}

function onError(error: Error): void {
  const isSignedIn = cache.getQueryData<{ session?: unknown }>([SESSION])?.session !== undefined;
  if (isSignedIn && error instanceof ApiError && error.status === 401) forgetSession(error.message);
  // One cause of a conflict is that another window has signed in.
  if (error instanceof ApiError && error.status === 409) checkSession();
}

/** What has been read from the gateway, by path. */
export const cache = new QueryClient({
  queryCache: new QueryCache({ onError }),
  mutationCache: new MutationCache({ onError }),
  // A change that waited for the network would happen long after its author had given up on it.
  defaultOptions: {
    queries: { retry: false, staleTime: 2000, networkMode: 'always' },
    mutations: { networkMode: 'always' },
  },
});
