import { Injectable } from '@nestjs/common';
import { sessionEnd, sessionGet, sessionStart, type SignedIn } from '@sallyport/contracts/http-api';
import { sessionCookie } from '../../auth/browser-headers';
import type { Principal } from '../../auth/principal';
import { SESSION_MS, Sessions } from '../../auth/sessions';
import type { Exchange } from '../../exchange';
import { endpoint, type Endpoints, ServesEndpoints } from '../../http/endpoint';

@Injectable()
@ServesEndpoints()
export class SessionRoutes implements Endpoints {
  readonly endpoints = [
    endpoint(sessionStart, async (exchange) => {
      const { token, expiresAt } = await this.sessions.start(exchange.principal);
      setCookie(exchange, token, SESSION_MS / 1000);
      return signedIn(exchange.principal, expiresAt);
    }),
    endpoint(sessionGet, ({ principal }) =>
      Promise.resolve(
        signedIn(principal, principal.credential.kind === 'session' ? principal.credential.expiresAt : undefined),
      ),
    ),
    endpoint(sessionEnd, async (exchange) => {
      const { credential } = exchange.principal;
      if (credential.kind === 'session') await this.sessions.end(credential.id);
      setCookie(exchange, '', 0);
      return undefined;
    }),
  ];

  constructor(private readonly sessions: Sessions) {}
}

function setCookie(exchange: Exchange, token: string, seconds: number): void {
  exchange.responseHeaders['set-cookie'] = sessionCookie(token, seconds, (name) => exchange.header(name));
}

function signedIn({ org, id, name, role }: Principal, expiresAt: number | undefined): SignedIn {
  return {
    org_id: org.id,
    org_name: org.name,
    key_id: id,
    name,
    role,
    expires_at: expiresAt === undefined ? null : new Date(expiresAt).toISOString(),
  };
}
