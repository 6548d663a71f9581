export type RequestErrorKind =
  | 'invalid'
  | 'unauthenticated'
  | 'forbidden'
  | 'not_found'
  | 'conflict'
  | 'too_large'
  | 'rate_limited'
  | 'unavailable'
  /** A service lacks the configuration that a call names, and wants the call again with it. */
  | 'config_missing';

/**
 * An expected failure, whose message is fit to show to the caller. It crosses gRPC unchanged, and each
 * family of routes gives it its own shape. Any other error is a fault, and its message is never shown.
 */
export class RequestError extends Error {
  override readonly name = 'RequestError';

  constructor(
    readonly kind: RequestErrorKind,
    message: string,
    /** A finer cause than `kind`, in lower snake case, for the families whose errors carry one. */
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
