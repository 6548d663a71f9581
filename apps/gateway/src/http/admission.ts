import type { IncomingMessage } from 'node:http';
import { Injectable } from '@nestjs/common';
import { type Input, parse, type Route } from '@sallyport/contracts/http-api';
import { RequestError } from '@sallyport/contracts/proto';
import { Settings } from '@sallyport/platform/runtime';
import type { FastifyRequest } from 'fastify';
import { Authenticator, keyIn } from '../auth/authenticator';
import type { Principal } from '../auth/principal';
import { Sessions } from '../auth/sessions';
import { BodyWorkers } from '../workers/body-workers';
import { readBody } from './body';
import { findTokens, readToken } from './parse-body';

/** A larger body with no key in a header is parsed only if it holds a known key somewhere. */
const UNIDENTIFIED_BODY_BYTES = 64 * 1024;
const NO_BODY = new Uint8Array();

export interface Admitted extends Omit<Input, 'body'> {
  readonly principal: Principal;
  readonly bytes: Uint8Array;
}

/** Identifies the caller, checks the role, path and query that a route declares, and only then reads the body. */
@Injectable()
export class Admission {
  constructor(
    private readonly authenticator: Authenticator,
    private readonly sessions: Sessions,
    private readonly workers: BodyWorkers,
    private readonly settings: Settings,
  ) {}

  async admit(route: Route, request: FastifyRequest): Promise<Admitted> {
    const { principal, bytes } = await this.identify(route, request.raw);
    const params = request.params as Input['params'];
    if (params.org_id !== undefined && params.org_id !== principal.org.id)
      throw new RequestError('not_found', 'Organization not found');
    if (Object.values(params).some((param) => param?.includes('\0'))) throw new RequestError('not_found', 'Not found');
    const query = route.query && parse(route.query, withoutEmpty(request.query as object), 'the query');
    const body = route.body ? (bytes ?? (await readBody(request.raw, this.settings.limits))) : NO_BODY;
    return { principal, params, query, bytes: body };
  }

  /** It also returns the body, if it had to read that to find the key. */
  private async identify(
    route: Route,
    request: IncomingMessage,
  ): Promise<{ principal: Principal; bytes?: Uint8Array }> {
    const address = request.socket.remoteAddress ?? '';
    const authenticate = (key?: string): Promise<Principal> =>
      this.authenticator.authenticate(key, route.role === 'public' ? 'client' : route.role, address);
    const key = keyInHeaders(request);
    if (key !== undefined) return { principal: await authenticate(key) };
    if (!route.takesToken)
      return { principal: (await this.sessions.principalOf(route, request)) ?? (await authenticate()) };
    const bytes = await readBody(request, this.settings.limits);
    return { principal: await authenticate(await this.keyInBody(bytes, address)), bytes };
  }

  /** Callers who have not shown a key yet take turns at the workers by address. */
  private async keyInBody(bytes: Uint8Array, address: string): Promise<string | undefined> {
    const body = { bytes, maxDepth: this.settings.limits.jsonDepth };
    if (bytes.length > UNIDENTIFIED_BODY_BYTES) {
      const candidates = await this.workers.run(findTokens, body, bytes.length, address);
      if (!(await this.authenticator.knowsAny(candidates))) return candidates[0];
    }
    return this.workers.run(readToken, body, bytes.length, address);
  }
}

/** A proxy in front of the gateway may use `Authorization` for a scheme of its own. Then `X-API-Key` counts. */
function keyInHeaders({ headers }: IncomingMessage): string | undefined {
  const bearer = keyIn(headers.authorization);
  return bearer && !bearer.includes(' ') ? bearer : keyIn(headers['x-api-key']?.toString());
}

/** A form sends a field that was left blank as `name=`. */
function withoutEmpty(query: object): object {
  return Object.fromEntries(Object.entries(query).filter(([, value]) => value !== ''));
}
