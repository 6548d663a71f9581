import type { ServerResponse } from 'node:http';
import type { FastifyReply } from 'fastify';
import { begin } from './respond';

/** This is well inside the idle limits of load balancers. */
const KEEP_ALIVE_MS = 5000;

export interface OutgoingEvent {
  readonly event?: string;
  /** The data must have no line break. */
  readonly data: string;
}

/** Returns once the client has room for more, or has left. */
export type SendEvents = (events: readonly OutgoingEvent[]) => Promise<void>;

/** An answer of server-sent events. `run` is called even if the client has gone, so that it can record that. */
export class EventStream {
  /** Once `signal` is aborted, a client that is not reading is no longer waited for. */
  constructor(
    private readonly run: (send: SendEvents) => Promise<void>,
    private readonly signal?: AbortSignal,
  ) {}

  /** A client that reads nothing for `idleMs` is cut off. */
  async sendTo(reply: FastifyReply, idleMs: number): Promise<void> {
    const raw = begin(reply);
    const { socket } = raw;
    raw
      .writeHead(200, { 'content-type': 'text/event-stream; charset=utf-8', 'x-accel-buffering': 'no' })
      .flushHeaders();
    // Events are written whole, so a comment can only fall between two.
    const keepAlive = setInterval(
      () => raw.destroyed || raw.writableNeedDrain || raw.write(': keep-alive\n\n'),
      KEEP_ALIVE_MS,
    );
    try {
      await this.run(async (events) => {
        if (events.length === 0 || raw.destroyed) return;
        keepAlive.refresh();
        const text = events.map(({ event, data }) => `${event ? `event: ${event}\n` : ''}data: ${data}\n\n`).join('');
        if (!raw.write(text)) await drained(raw, idleMs, this.signal);
      });
    } finally {
      clearInterval(keepAlive);
    }
    // The gateway may have begun to stop since the headers went out.
    raw.end(() => reply.server.server.listening || socket?.end());
  }
}

export function drained(response: ServerResponse, idleMs: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const cutOff = (): void => void response.destroy();
    const timer = setTimeout(cutOff, signal?.aborted ? 0 : idleMs);
    signal?.addEventListener('abort', cutOff);
    const done = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', cutOff);
      response.off('drain', done).off('close', done);
      resolve();
    };
    response.on('drain', done).on('close', done);
  });
}
