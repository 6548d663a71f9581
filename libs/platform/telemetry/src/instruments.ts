import { RequestError } from '@sallyport/contracts/proto';
import type { Logger } from '@sallyport/platform/runtime';
import type { Metrics } from './metrics';

/** Never a caller's text, nor a message that could quote it. */
export type Attributes = Record<string, string | number | boolean | string[] | undefined>;
export type SpanKind = 'SERVER' | 'CLIENT' | 'INTERNAL' | 'PRODUCER' | 'CONSUMER';

export interface Span {
  /** Names this span as the parent of others. */
  readonly traceparent: string;
  readonly isSampled: boolean;
  set(attributes: Attributes): void;
  /** With `errorType`, the span has failed. */
  end(errorType?: string): void;
}

export interface Tracer {
  /** Without a well-formed `parent`, the span begins a trace. `startTime` is by `performance.now()`. */
  start(name: string, kind: SpanKind, parent: string | undefined, attributes: Attributes, startTime?: number): Span;
  close(): Promise<void>;
}

/** Each is there only if it is switched on. */
export interface Instruments {
  readonly tracer?: Tracer;
  readonly metrics?: Metrics;
  readonly requestLog?: Logger;
}

/** One of a fixed few words, where the error's message could quote input. */
export function resultOf(error: unknown, signal?: AbortSignal): string {
  if (signal?.aborted) return 'cancelled';
  return error instanceof RequestError ? error.kind : 'fault';
}

/** `start` is by `performance.now()`. */
export function secondsSince(start: number): number {
  return (performance.now() - start) / 1000;
}

export function inMs(seconds: number): number {
  return Math.round(seconds * 100_000) / 100;
}
