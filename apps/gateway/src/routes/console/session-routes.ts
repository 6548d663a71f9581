import { Injectable } from '@nestjs/common';
import { sessionEnd, sessionGet, sessionStart, type SignedIn } from '@sallyport/contracts/http-api';
import type { Principal } from '../../auth/authenticator';
import { sessionCookie } from '../../auth/browser-headers';
import { SESSION_MS, Sessions } from '../../auth/sessions';
import type { Exchange } from '../../exchange';
import { endpoint, type Endpoints } from '../../http/endpoint';

@Injectable()
export class SessionRoutes implements Endpoints {
  readonly endpoints = [
    endpoint(sessionStart, async (exchange) => {
      const { token, expiresAt } = await this.sessions.start(exchange.principal);
      setCookie(exchange, token, SESSION_MS / 1000);
      return signedIn(exchange.principal, expiresAt);
    }),
    endpoint(sessionGet, ({ principal }) => Promise.resolve(signedIn(principal, principal.session?.expiresAt))),
    endpoint(sessionEnd, async (exchange) => {
      const { session } = exchange.principal;
      if (session) await this.sessions.end(session.id);
      setCookie(exchange, '', 0);
      return undefined;
    }),
  ];

  constructor(private readonly sessions: Sessions) {}
}

function setCookie(exchange: Exchange, token: string, seconds: number): void {
  exchange.responseHeaders['set-cookie'] = sessionCookie(token, seconds, (name) => exchange.header(name));
}

function signedIn({ org, key, caller }: Principal, expiresAt: number | undefined): SignedIn {
  return {
    org_id: org.id,
    org_name: org.name,
    key_id: key.id,
    name: key.name,
    role: caller.role,
    expires_at: expiresAt === undefined ? null : new Date(expiresAt).toISOString(),
  };
}
