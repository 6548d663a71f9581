/**
 * - `refused`: Sallyport answered with an error, such as a bad key, bad input or a failed detector.
 * - `malformed`: something answered, but not as Sallyport does.
 * - `unreachable`: the connection could not be made, or broke.
 * - `timeout`, `aborted`: the client's time limit, or the caller's signal, ended the call.
 */
export type FailureKind = 'refused' | 'malformed' | 'unreachable' | 'timeout' | 'aborted';

export interface FailureDetails {
  readonly status?: number;
  readonly code?: string;
  readonly requestId?: string;
  readonly retryAfterSeconds?: number;
  readonly cause?: unknown;
}

/** There is no decision, so the text must not be treated as clean. A block is an answer, and never one of these. */
export class SallyportError extends Error {
  override readonly name: string = 'SallyportError';
  readonly kind: FailureKind;
  /** The HTTP status, if a reply came. */
  readonly status?: number;
  /** The route's own name for the cause, such as `INVALID_API_KEY`. */
  readonly code?: string;
  readonly requestId?: string;
  readonly retryAfterSeconds?: number;

  constructor(kind: FailureKind, message: string, details: FailureDetails = {}) {
    super(message, 'cause' in details ? { cause: details.cause } : undefined);
    this.kind = kind;
    this.status = details.status;
    this.code = details.code;
    this.requestId = details.requestId;
    this.retryAfterSeconds = details.retryAfterSeconds;
  }
}
