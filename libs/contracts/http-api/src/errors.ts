import type { RequestError, RequestErrorKind } from '@sallyport/contracts/proto';
import { z } from 'zod';
import type { Family } from './route';

/** An expected request error, or an unexpected fault whose cause goes only to the log. */
export type Failure = Pick<RequestError, 'message' | 'code'> & { readonly kind: RequestErrorKind | 'fault' };

/** The error code for a request that has no API key. */
export const NO_KEY = 'no_key';

/** The error code for a request whose body stopped arriving. */
export const BODY_TIMEOUT = 'request_timeout';

const KINDS: Record<Failure['kind'], { status: number; code: string }> = {
  invalid: { status: 400, code: 'invalid_request' },
  unauthenticated: { status: 401, code: 'auth_invalid' },
  forbidden: { status: 403, code: 'forbidden' },
  not_found: { status: 404, code: 'not_found' },
  conflict: { status: 409, code: 'conflict' },
  too_large: { status: 413, code: 'payload_too_large' },
  rate_limited: { status: 429, code: 'rate_limited' },
  unavailable: { status: 503, code: 'service_unavailable' },
  config_missing: { status: 503, code: 'service_unavailable' },
  fault: { status: 500, code: 'internal_error' },
};

/** The errors for which the verify routes have a code of their own. */
const VERIFY_CODES: Record<string, string> = {
  unauthenticated: 'invalid_api_key',
  rate_limited: 'rate_limit_exceeded',
  'missing:prompt': 'missing_prompt',
  'invalid:attachments': 'invalid_attachment',
};

const OPENAI_CODES: Record<string, string> = {
  unauthenticated: 'invalid_api_key',
  rate_limited: 'rate_limit_exceeded',
};

/** The `type` that OpenAI gives an error with this status. */
export function openAiErrorType(status: number): string {
  const types: Record<number, string> = {
    401: 'authentication_error',
    403: 'permission_error',
    429: 'rate_limit_error',
  };
  return types[status] ?? (status >= 500 ? 'server_error' : 'invalid_request_error');
}

/** The `type` that Anthropic gives an error with this status. */
export function anthropicErrorType(status: number): string {
  const types: Record<number, string> = { 404: 'not_found_error', 413: 'request_too_large' };
  return types[status] ?? (status >= 500 ? 'api_error' : openAiErrorType(status));
}

const coded = { code: z.string(), message: z.string() };
const proxyError = z.looseObject({
  message: z.string(),
  type: z.string(),
  code: z.string().nullable(),
  param: z.string().nullable(),
});

export const ERROR_SCHEMAS = {
  validate: z.object({ valid: z.literal(false), reason: z.string(), message: z.string() }),
  verify: z.object({ error: z.object({ ...coded, request_id: z.string() }) }),
  envelope: z.object({ ok: z.literal(false), error: z.object(coded), request_id: z.string() }),
  openai: z.object({ error: proxyError }),
  anthropic: z.object({ type: z.literal('error'), error: proxyError, request_id: z.string() }),
  admin: z.object({ detail: z.string() }),
} satisfies Record<Family, z.ZodType>;

export function statusOf({ kind, code }: Failure, family?: Family): number {
  if (code === BODY_TIMEOUT) return 408;
  // The envelope routes answer 422 for a field that failed validation, and 400 for other bad input.
  if (family === 'envelope' && kind === 'invalid' && code?.includes(':')) return 422;
  return KINDS[kind].status;
}

export type ProxyFamily = Extract<Family, 'openai' | 'anthropic'>;

/**
 * An error body in a provider's format. Anthropic's format has no `code` or `param`, so OpenAI's are added to it. A
 * missing `type` is derived from the status.
 */
export function proxyErrorBody(
  family: ProxyFamily,
  status: number,
  error: { message: string; type?: string; code: string | null; param: string | null },
  requestId: string,
): z.output<(typeof ERROR_SCHEMAS)[ProxyFamily]> {
  if (family === 'openai') return { error: { ...error, type: error.type ?? openAiErrorType(status) } };
  return { type: 'error', error: { ...error, type: error.type ?? anthropicErrorType(status) }, request_id: requestId };
}

export function errorBody(
  family: Family,
  failure: Failure,
  requestId: string,
): z.output<(typeof ERROR_SCHEMAS)[Family]> {
  const { kind, message, code: given = '' } = failure;
  // Only the verify routes distinguish a model reload from other detector failures.
  const cause = given === 'nge_reloading' && family !== 'verify' ? 'inspection_unavailable' : given;
  // A cause with a colon names the field that failed validation, and is not itself an error code.
  const code = cause === '' || cause.includes(':') ? KINDS[kind].code : cause;
  switch (family) {
    case 'validate':
      return { valid: false, reason: cause === NO_KEY ? 'not_found' : code, message };
    case 'verify':
      return {
        error: {
          code: (VERIFY_CODES[kind] ?? VERIFY_CODES[cause] ?? code).toUpperCase(),
          message,
          request_id: requestId,
        },
      };
    case 'envelope':
      return {
        ok: false,
        error: { code: cause === NO_KEY ? 'auth_required' : KINDS[kind].code, message },
        request_id: requestId,
      };
    case 'openai':
    case 'anthropic': {
      const error = { message, code: OPENAI_CODES[kind] ?? code, param: cause.split(':')[1] || null };
      return proxyErrorBody(family, statusOf(failure), error, requestId);
    }
    case 'admin':
      return { detail: message };
  }
}
