import { setMaxListeners } from 'node:events';
import type { Server } from 'node:http';
import type { Socket } from 'node:net';

const signals = new WeakMap<Socket, AbortSignal>();

/**
 * Returns a signal that is aborted when the caller leaves, which over HTTP/1 means closing the connection. Signals are slow
 * to create, so a connection's requests share one, and each must remove its listeners from it.
 */
export function signalOf(socket: Socket): AbortSignal {
  let signal = signals.get(socket);
  if (!signal) {
    const leaving = new AbortController();
    if (socket.destroyed) leaving.abort();
    else socket.once('close', () => leaving.abort());
    setMaxListeners(0, (signal = leaving.signal));
    signals.set(socket, signal);
  }
  return signal;
}

/** Ends the connections that would hold up a server that is closing. */
export class Connections {
  private readonly open = new Set<Socket>();

  constructor(server: Server) {
    server.on('connection', (socket: Socket) => {
      this.open.add(socket.once('close', () => this.open.delete(socket)));
    });
  }

  /** Browsers and load balancers open connections before they need them, and Node does not count those as idle. */
  endUnused(): void {
    for (const socket of this.open) if (socket.bytesRead === 0) socket.destroy();
  }

  endAll(): void {
    for (const socket of this.open) socket.destroy();
  }
}
