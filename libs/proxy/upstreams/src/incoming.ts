import type { Dispatcher } from 'undici';
import { ProviderFailure } from './failure';

/** With this much unread, the provider is made to wait. */
const HIGH_WATER_BYTES = 64 * 1024;

/** Leaving a loop over it does not close it. Each step gives all that has come since the last. */
export interface Body extends AsyncIterable<Buffer> {
  /** Closes the connection, unless the body has ended. */
  destroy(): void;
  /** Drops the rest, which keeps the connection for the next call if it ends within `ms`. */
  discard(ms: number): void;
}

export interface Reply {
  readonly status: number;
  readonly headers: Readonly<Record<string, string | string[] | undefined>>;
  readonly body: Body;
}

/** Takes one response from undici. Its own `request` makes a stream of each, which costs more than a scan of the prompt. */
export class Incoming implements Dispatcher.DispatchHandler, Body {
  private controller?: Dispatcher.DispatchController;
  private chunks: Buffer[] = [];
  private unreadBytes = 0;
  private end?: { error?: Error };
  private wake?: () => void;
  private linger?: NodeJS.Timeout;

  constructor(
    private readonly signal: AbortSignal,
    private readonly resolve: (reply: Reply) => void,
    private readonly reject: (error: Error) => void,
  ) {
    if (signal.aborted) this.destroy();
    else signal.addEventListener('abort', this.destroy);
  }

  onRequestStart(controller: Dispatcher.DispatchController): void {
    this.controller = controller;
    // It was cancelled while it waited for a connection.
    if (this.end?.error) controller.abort(this.end.error);
  }

  onResponseStart(_: Dispatcher.DispatchController, status: number, headers: Reply['headers']): void {
    if (status >= 200) this.resolve({ status, headers, body: this });
  }

  onResponseData(controller: Dispatcher.DispatchController, chunk: Buffer): void {
    if (this.linger) return;
    this.chunks.push(chunk);
    if ((this.unreadBytes += chunk.length) > HIGH_WATER_BYTES) controller.pause();
    this.wake?.();
  }

  onResponseEnd(): void {
    this.finish({});
  }

  onResponseError(_: unknown, error: Error): void {
    this.finish({ error });
  }

  [Symbol.asyncIterator](): AsyncIterator<Buffer> {
    return { next: () => this.next() };
  }

  readonly destroy = (): void => {
    if (this.end) return;
    this.chunks = [];
    const error = new ProviderFailure('the call was cancelled');
    this.finish({ error });
    this.controller?.abort(error);
  };

  discard(ms: number): void {
    if (this.end) return;
    this.linger = setTimeout(this.destroy, ms).unref();
    this.controller?.resume();
  }

  private async next(): Promise<IteratorResult<Buffer>> {
    while (this.chunks.length === 0 && !this.end) await new Promise<void>((resolve) => (this.wake = resolve));
    const { chunks } = this;
    const [first] = chunks;
    if (!first && this.end?.error) throw this.end.error;
    if (!first) return { done: true, value: undefined };
    this.chunks = [];
    this.unreadBytes = 0;
    if (!this.end) this.controller?.resume();
    return { done: false, value: chunks.length === 1 ? first : Buffer.concat(chunks) };
  }

  private finish(end: { error?: Error }): void {
    if (this.end) return;
    this.end = end;
    clearTimeout(this.linger);
    this.signal.removeEventListener('abort', this.destroy);
    if (end.error) this.reject(end.error);
    this.wake?.();
  }
}
