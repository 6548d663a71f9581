import type { CallContext } from '@sallyport/contracts/proto';
import type { Principal } from './auth/principal';

/** One authenticated request, whether it came by HTTP or by gRPC. */
export interface Exchange {
  readonly principal: Principal;
  readonly requestId: string;
  /** When the request arrived, by `performance.now()`. */
  readonly startedAt: number;
  readonly traceparent?: string;
  /** This is aborted when the caller leaves. */
  readonly signal?: AbortSignal;
  /** These are sent with the answer, even if that is an error. */
  readonly responseHeaders: Record<string, string>;
  /** Returns a request header. The name must be in lower case. */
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
