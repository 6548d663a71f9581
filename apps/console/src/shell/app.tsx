import type { SignedIn } from '@sallyport/contracts/http-api';
import { useQuery } from '@tanstack/react-query';
import { useEffect, useLayoutEffect } from 'react';
import { cache, checkSession, forgetSession, SESSION } from '../api/cache';
import { actAs, ApiError, call } from '../api/client';
import { SessionContext, type SessionState } from '../api/session';
import { Loaded } from '../ui/states';
import { toast, Toasts } from '../ui/toast';
import { Shell } from './shell';
import { SignIn } from './sign-in';

/** So that a page left open is cleared soon after its session ends. */
const CHECK_EVERY_MS = 30_000;

async function readSession(): Promise<SessionState> {
  const known = (): SessionState | undefined => cache.getQueryData([SESSION]);
  try {
    const session = await call<SignedIn>('GET', SESSION, { asAnyone: true });
    // Another tab has signed in with another key, and all tabs share the cookie.
    if (session.key_id !== (known()?.session ?? session).key_id) {
      forgetSession();
      toast(`Another window has signed in. This one is now ${session.name} of ${session.org_name}.`, 'bad');
    }
    return { session };
  } catch (error) {
    if (!(error instanceof ApiError) || error.status !== 401) throw error;
    const last = known();
    if (last?.session) forgetSession(error.message);
    return { reason: last?.session ? error.message : last?.reason };
  }
}

export function App() {
  const query = useQuery({
    queryKey: [SESSION],
    queryFn: readSession,
    refetchInterval: ({ state }) => state.data?.session && CHECK_EVERY_MS,
  });
  const session = query.data?.session;
  const keyId = session?.key_id;
  useLayoutEffect(() => actAs(keyId), [keyId]);
  // A link that downloads can send no header, so coming back from another window is checked too.
  useEffect(() => {
    if (keyId === undefined) return undefined;
    addEventListener('focus', checkSession);
    return () => removeEventListener('focus', checkSession);
  }, [keyId]);
  return (
    <>
      {session ? (
        <SessionContext value={session}>
          <Shell key={session.key_id} />
        </SessionContext>
      ) : (
        <main className="entrance">
          <Loaded query={query}>{({ reason }) => <SignIn reason={reason} />}</Loaded>
        </main>
      )}
      <Toasts />
    </>
  );
}
