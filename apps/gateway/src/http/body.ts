import type { IncomingMessage } from 'node:http';
import { BODY_TIMEOUT } from '@sallyport/contracts/http-api';
import { RequestError } from '@sallyport/contracts/proto';
import { decodeUnicode } from '@sallyport/detection/attachments';
import { nestsDeeperThan } from '@sallyport/platform/json';
import { giveWay, type Limits, LONG_TEXT } from '@sallyport/platform/runtime';

/** A body must bring this much more, or end, within each time-out. So one that trickles is refused like one that stalls. */
const PROGRESS_BYTES = 16 * 1024;

/** Reads a body whatever its content type says, since `curl -d` says something else. */
export async function readText(request: IncomingMessage, limits: Limits): Promise<string> {
  const encoding = request.headers['content-encoding'];
  if (encoding && encoding !== 'identity')
    throw new RequestError('invalid', 'Content-Encoding is not supported; send the body uncompressed');
  const bytes = await readBytes(request, limits);
  if (bytes.length > LONG_TEXT) await giveWay();
  const text = decodeUnicode(bytes);
  if (text === undefined) throw new RequestError('invalid', 'the body is not valid UTF-8', 'invalid_json');
  return text;
}

/** No body reads as `{}`. */
export function parseJson(text: string, maxDepth: number): unknown {
  if (text === '') return {};
  requireDepth(text, maxDepth);
  try {
    return JSON.parse(text);
  } catch (error) {
    // The parser's own message quotes the text.
    const position = /JSON at position (\d+)(?: \(line \d+ column \d+\))?$/.exec(String(error))?.[1];
    throw new RequestError(
      'invalid',
      `the body is not valid JSON${position ? ` (at position ${position})` : ''}`,
      'invalid_json',
    );
  }
}

export function requireDepth(json: string, maxDepth: number): void {
  if (nestsDeeperThan(maxDepth, json))
    throw new RequestError('invalid', `the JSON is nested deeper than the limit of ${maxDepth} levels`);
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
    const giveUp = (refusal: RequestError): void => {
      clearTimeout(timer);
      request.off('data', gather);
      chunks.length = 0;
      reject(refusal);
    };
    // If it was this process that stalled, the bytes are waiting, and get their turn first.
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
