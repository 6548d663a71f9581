export type RequestErrorKind =
  | 'invalid'
  | 'unauthenticated'
  | 'forbidden'
  | 'not_found'
  | 'conflict'
  | 'too_large'
  | 'rate_limited'
  | 'unavailable'
  /** The service has not cached the configuration that the call names. The caller should retry with it attached. */
  | 'config_missing';

/**
 * An expected failure, whose message is safe to show to the caller. It crosses gRPC unchanged, and each family of
 * routes renders it in its own error shape. Any other error is a bug, and its message is never shown.
 */
export class RequestError extends Error {
  override readonly name = 'RequestError';

  constructor(
    readonly kind: RequestErrorKind,
    message: string,
    /** A more specific cause than `kind`, in lower snake case, for the error shapes that have a code. */
    readonly code?: string,
  ) {
    super(message);
  }
}

export function isRequestError(error: unknown, kind: RequestErrorKind): error is RequestError {
  return error instanceof RequestError && error.kind === kind;
}

export function textTooLarge(limit: number): RequestError {
  return new RequestError('too_large', `the text to inspect is larger than the limit of ${limit} bytes`);
}
