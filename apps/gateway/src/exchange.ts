import type { CallContext } from '@sallyport/contracts/proto';
import type { Principal } from './auth/authenticator';

/** One authenticated request, whether it came by HTTP or by gRPC. */
export interface Exchange {
  readonly principal: Principal;
  readonly requestId: string;
  /** By `performance.now()`. */
  readonly startedAt: number;
  readonly traceparent?: string;
  /** Aborted when the caller leaves. */
  readonly signal?: AbortSignal;
  /** The body as it was sent, for a route that must keep more of it than `JSON.parse` does. */
  readonly bodyText?: string;
  /** Sent with the answer, whatever it is. */
  readonly responseHeaders: Record<string, string>;
  /** By its name in lower case. */
  header(name: string): string | undefined;
}

export function callContext(
  { requestId, traceparent, signal }: Pick<Exchange, 'requestId' | 'traceparent' | 'signal'>,
  timeoutMs: number,
): CallContext {
  return { requestId, traceparent, signal, deadline: Date.now() + timeoutMs };
}

export function elapsedMs({ startedAt }: Exchange): number {
  return Math.round((performance.now() - startedAt) * 100) / 100;
}
