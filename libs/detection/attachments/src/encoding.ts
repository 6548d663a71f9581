import { isUtf8 } from 'node:buffer';
import { createRequire } from 'node:module';
import iconv from 'iconv-lite';
import type * as Jschardet from 'jschardet';

/** Given every encoding, the detector often takes a short Windows-1252 file for another. */
const ENCODINGS = ['utf-8', 'utf-16', 'utf-16-le', 'utf-16-be', 'cp1252'];
const STREAM_SAMPLE_BYTES = 4096;

/** The name of a file's encoding, as iconv-lite takes it. */
export function encodingOf(bytes: Buffer): string {
  // The detector takes several megabytes, so a thread that reads no file does not load it.
  const { chardet } = createRequire(__filename)('jschardet') as typeof Jschardet;
  const { encoding } = chardet.detect(bytes, { includeEncodings: ENCODINGS, compatNames: false });
  // It is trusted on UTF-16 only, since it names no encoding at all for a log with terminal escapes in it.
  return encoding?.startsWith('utf-16') ? encoding : eightBitEncodingOf(bytes);
}

/** The encoding of a file that is not UTF-16. */
export function eightBitEncodingOf(bytes: Buffer): string {
  return isUtf8(bytes) ? 'utf-8' : 'cp1252';
}

/** A sample may end in the middle of a UTF-8 character, so it cannot show that a file is not UTF-8. */
function decoderFor(sample: Buffer): iconv.DecoderStream {
  return iconv.getDecoder(encodingOf(sample).startsWith('utf-16') ? 'utf-16' : 'utf-8');
}

/** Decodes a UTF-8 or UTF-16 file that is too large to hold in memory. */
export async function* decodeChunks(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<string, void> {
  let decoder: iconv.DecoderStream | undefined;
  let pending = Buffer.of();
  for await (const chunk of chunks) {
    pending = Buffer.concat([pending, chunk]);
    if (!decoder && pending.length < STREAM_SAMPLE_BYTES) continue;
    yield (decoder ??= decoderFor(pending)).write(pending);
    pending = Buffer.of();
  }
  yield (decoder ??= decoderFor(pending)).write(pending) + (decoder.end() ?? '');
}
