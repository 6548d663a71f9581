import type { Role } from '@sallyport/contracts/proto';
import { z } from 'zod';

/** Each family of routes has an error shape of its own. */
export type Family = 'validate' | 'verify' | 'envelope' | 'openai' | 'anthropic' | 'admin';

export type Method = 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';

/** One route. Requests are checked against it, handlers are typed by it, and the OpenAPI document is made from it. */
export interface Route<Body = unknown, Query = unknown, Response = unknown> {
  readonly id: string;
  readonly methods: readonly Method[];
  /** The path, with `{name}` for each parameter. `{org_id}` must be the caller's own organization. */
  readonly path: string;
  readonly tag: string;
  readonly summary: string;
  /** The lowest role that may call it. */
  readonly role: Role | 'public';
  readonly body?: z.ZodType<Body>;
  readonly query?: z.ZodType<Query>;
  readonly headers?: Readonly<Record<string, string>>;
  /** The response body's schema, which is missing if there is no body. */
  readonly response?: z.ZodType<Response>;
  /** The media types of the response, if it is a file download. */
  readonly downloads?: readonly string[];
  /** The statuses that carry `response`. The first is the usual one. The default is 200. */
  readonly statuses?: readonly number[];
  /** Whether a call counts against the key's rate limit and quota. */
  readonly metered?: boolean;
  /** Whether the API key may also be sent as `token` in the body. */
  readonly takesToken?: boolean;
}

export interface Input<Body = unknown, Query = unknown> {
  readonly params: Readonly<Record<string, string | undefined>>;
  readonly query: Query;
  readonly body: Body;
}

export function route<Body = undefined, Query = undefined, Response = undefined>(
  definition: Route<Body, Query, Response>,
): Route<Body, Query, Response> {
  return definition;
}

export function envelope<T>(data: z.ZodType<T>): z.ZodType<{ ok: true; data: T; request_id: string }> {
  return z.object({ ok: z.literal(true), data, request_id: z.string() });
}

/** Finds the family by the path alone, so that an unknown path gets the same error shape as the routes beside it. */
export function familyOf(url: string): Family {
  const path = url.replace(/\/{2,}/g, '/');
  if (path.startsWith('/validate')) return 'validate';
  if (path.startsWith('/api/')) return path.startsWith('/api/v1/') ? 'verify' : 'admin';
  if (/^\/v1\/messages\b/.test(path)) return 'anthropic';
  return /^\/v1\/(?!(scan|decide|redact)\b)/.test(path) ? 'openai' : 'envelope';
}
