import type { IncomingMessage } from 'node:http';
import { BODY_TIMEOUT } from '@sallyport/contracts/http-api';
import { RequestError } from '@sallyport/contracts/proto';
import type { Limits } from '@sallyport/platform/runtime';

/** A body must bring this much more, or end, within each time-out. So one that trickles is refused like one that stalls. */
const PROGRESS_BYTES = 16 * 1024;

/** Reads a body whatever its content type says, since `curl -d` sends JSON as a form. */
export async function readBody(request: IncomingMessage, limits: Limits): Promise<Uint8Array> {
  const encoding = request.headers['content-encoding'];
  if (encoding && encoding !== 'identity')
    throw new RequestError('invalid', 'Content-Encoding is not supported; send the body uncompressed');
  return readBytes(request, limits);
}

/** The rest of an oversized body is discarded as it arrives. Closing the socket instead would lose the client its answer. */
function readBytes(request: IncomingMessage, { bodyBytes, bodyTimeoutMs }: Limits): Promise<Buffer> {
  const tooLarge = (): RequestError =>
    new RequestError('too_large', `the request body is larger than the limit of ${bodyBytes} bytes`);
  const cutShort = (): RequestError => new RequestError('invalid', 'the connection closed before the body had arrived');
  const tooSlow = (): RequestError =>
    new RequestError(
      'invalid',
      `the request body stalled for longer than the limit of ${bodyTimeoutMs} ms`,
      BODY_TIMEOUT,
    );

  return new Promise((resolve, reject) => {
    if (Number(request.headers['content-length']) > bodyBytes) return reject(tooLarge());
    if (request.destroyed) return reject(cutShort());
    const chunks: Buffer[] = [];
    let size = 0;
    let due = PROGRESS_BYTES;
    const giveUp = (error: RequestError): void => {
      clearTimeout(timer);
      request.off('data', gather);
      chunks.length = 0;
      reject(error);
    };
    // This process may be the one that stalled, so bytes that are waiting are read before the body is refused.
    const timer = setTimeout(() => {
      const missed = due;
      setImmediate(() => due === missed && !request.complete && giveUp(tooSlow()));
    }, bodyTimeoutMs);
    const gather = (chunk: Buffer): void => {
      size += chunk.length;
      chunks.push(chunk);
      if (size > bodyBytes) return giveUp(tooLarge());
      if (size < due) return;
      due = size + PROGRESS_BYTES;
      timer.refresh();
    };
    request
      .on('data', gather)
      .on('end', () => {
        clearTimeout(timer);
        resolve(Buffer.concat(chunks));
      })
      .on('error', () => giveUp(cutShort()));
  });
}
