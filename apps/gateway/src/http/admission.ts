import { Injectable } from '@nestjs/common';
import { type Input, parse, type Route } from '@sallyport/contracts/http-api';
import { RequestError } from '@sallyport/contracts/proto';
import { giveWay, LONG_TEXT, Settings } from '@sallyport/platform/runtime';
import type { FastifyRequest } from 'fastify';
import { Authenticator, keyIn, type Principal } from '../auth/authenticator';
import { Sessions } from '../auth/sessions';
import { parseJson, readText } from './body';

/** A longer body with no key in a header is parsed only if it holds a known key somewhere. */
const STRANGERS_BODY_LENGTH = 64 * 1024;
const MAX_CANDIDATES = 100;

/** Does for a request what its route's declaration asks: key, role, organization, query and body. */
@Injectable()
export class Admission {
  constructor(
    private readonly authenticator: Authenticator,
    private readonly settings: Settings,
    private readonly sessions: Sessions,
  ) {}

  async admit(
    route: Route,
    request: FastifyRequest,
  ): Promise<{ principal: Principal; input: Input; bodyText?: string }> {
    const { headers, raw } = request;
    const { limits } = this.settings;
    const inHeader = headerKey(headers.authorization, headers['x-api-key']);
    const early =
      inHeader === undefined && route.takesToken ? await this.withToken(await readText(raw, limits)) : undefined;
    const bySession = inHeader === undefined ? await this.sessions.principalOf(route, raw) : undefined;
    const principal =
      bySession ??
      (await this.authenticator.authenticate(
        inHeader ?? early?.token,
        route.role === 'public' ? 'client' : route.role,
        raw.socket.remoteAddress ?? '',
      ));

    const params = request.params as Input['params'];
    if (params.org_id !== undefined && params.org_id !== principal.org.id)
      throw new RequestError('not_found', 'Organization not found');
    if (Object.values(params).some((param) => param?.includes('\0'))) throw new RequestError('not_found', 'Not found');
    const query = route.query && parse(route.query, withoutEmpty(request.query as object), 'the query');
    if (!route.body) return { principal, input: { params, query, body: undefined } };
    const bodyText = early ? undefined : await readText(raw, limits);
    const isLong = (bodyText?.length ?? 0) > LONG_TEXT;
    if (isLong) await giveWay();
    const body = parse(route.body, early ? early.value : parseJson(bodyText ?? '', limits.jsonDepth));
    if (isLong) await giveWay();
    return { principal, bodyText, input: { params, query, body } };
  }

  private async withToken(text: string): Promise<{ value?: unknown; token?: string }> {
    if (text.length > STRANGERS_BODY_LENGTH) {
      const candidates = tokensIn(text);
      if (!(await this.authenticator.knowsAny(candidates))) return { token: candidates[0] };
    }
    const value = parseJson(text, this.settings.limits.jsonDepth);
    const token = typeof value === 'object' && value !== null && 'token' in value ? value.token : undefined;
    return { value, token: typeof token === 'string' ? token.trim() : undefined };
  }
}

/** A proxy in front may use `Authorization` for a scheme of its own. */
function headerKey(authorization: string | undefined, apiKey: string | string[] | undefined): string | undefined {
  const bearer = keyIn(authorization);
  return bearer && !bearer.includes(' ') ? bearer : keyIn(apiKey?.toString());
}

function tokensIn(json: string): string[] {
  const tokens: string[] = [];
  for (const [, quoted = ''] of json.matchAll(/"token"\s{0,20}:\s{0,20}("(?:[^"\\]|\\.){1,500}")/g)) {
    try {
      if (tokens.push((JSON.parse(quoted) as string).trim()) === MAX_CANDIDATES) break;
    } catch {
      return tokens;
    }
  }
  return tokens;
}

/** A form sends a field that was left blank as `name=`. */
function withoutEmpty(query: object): object {
  return Object.fromEntries(Object.entries(query).filter(([, value]) => value !== ''));
}
