import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { decodeChunks } from '@sallyport/detection/attachments';

/** Far more than any record. A file with no line ends must not fill the memory. */
const MAX_LINE_LENGTH = 64 * 1024 * 1024;

type Bytes = AsyncIterable<Uint8Array>;

/** The first two bytes, and the whole again. */
async function peek(bytes: Bytes): Promise<[string, Bytes]> {
  const rest = bytes[Symbol.asyncIterator]();
  let start = Buffer.of();
  while (start.length < 2) {
    const next = await rest.next();
    if (next.done) break;
    start = Buffer.concat([start, next.value]);
  }
  async function* whole(): Bytes {
    yield start;
    yield* { [Symbol.asyncIterator]: () => rest };
  }
  return [start.toString('hex', 0, 2), whole()];
}

/** The lines of a file as it may have been saved: compressed with gzip, or in UTF-16 by PowerShell. Unlike Node's `readline`, it ends none at U+2028, which JSON may hold. */
export async function* linesOf(source: Bytes, maxLength = MAX_LINE_LENGTH): AsyncGenerator<string, void> {
  const [mark, bytes] = await peek(source);
  if (mark === '1f8b')
    return yield* linesOf(
      pipeline(bytes, createGunzip(), () => undefined),
      maxLength,
    );
  let unfinished = '';
  for await (const text of decodeChunks(bytes)) {
    const lines = text.split('\n');
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? '';
    if (unfinished.length > maxLength) throw new Error('a line is too long to be a record');
    yield* lines;
  }
  yield unfinished;
}
