import type { FastifyReply } from 'fastify';
import { drained } from './event-stream';
import { begin } from './respond';

/** A file, sent as fast as its client reads. A failure half way breaks the connection, so no part passes for the whole. */
export class Download {
  constructor(
    private readonly file: { readonly name: string; readonly type: string },
    private readonly pieces: AsyncIterable<Uint8Array>,
  ) {}

  /** A client that reads nothing for `idleMs` is cut off. */
  async sendTo(reply: FastifyReply, idleMs: number): Promise<void> {
    const { raw } = reply;
    const { socket } = raw;
    for await (const piece of this.pieces) {
      if (raw.destroyed) return;
      // The headers wait for the first piece, so that a failure at the start still gets its status.
      if (!raw.headersSent) {
        const { name, type } = this.file;
        begin(reply).writeHead(200, { 'content-type': type, 'content-disposition': `attachment; filename="${name}"` });
      }
      if (!raw.write(piece)) await drained(raw, idleMs);
    }
    raw.end(() => reply.server.server.listening || socket?.end());
  }
}
