import iconv from 'iconv-lite';
import { eightBitEncodingOf, encodingOf } from './encoding';
import { asciiInUtf16, utf8InLegacy } from './mixed-encodings';

export interface TextFile {
  readonly text: string;
  /** Passages in a second encoding, which are garbled in `text` and so must be inspected as well. */
  readonly mixedIn: string[];
}

/** The text of a file in UTF-8, UTF-16, Windows-1252 or the `charset` that it was sent with. Undefined if it is not text. */
export function decodeFile(bytes: Buffer, charset?: string): TextFile | undefined {
  const encoding = encodingOf(bytes);
  if (encoding.startsWith('utf-16')) return decodeUtf16(bytes, encoding);
  const text = iconv.decode(bytes, encoding);
  if (looksBinary(text)) return undefined;
  if (encoding === 'utf-8') return { text, mixedIn: [] };
  const declared = charset && inCharset(bytes, charset);
  return declared ? { text: declared, mixedIn: [] } : { text, mixedIn: utf8InLegacy(bytes) };
}

/** With no byte order mark, UTF-16 and its byte order are guesses. Unless they give mostly ASCII, other readings are inspected too. */
function decodeUtf16(bytes: Buffer, detected: string): TextFile | undefined {
  const text = iconv.decode(bytes, 'utf-16');
  const isMostlyAscii = Buffer.byteLength(text) < 1.5 * text.length;
  const guesses = detected === 'utf-16' || isMostlyAscii ? [] : [detected, eightBitEncodingOf(bytes)];
  const others = guesses.map((each) => iconv.decode(bytes, each)).filter((each) => each !== text && !looksBinary(each));
  return looksBinary(text) ? undefined : { text, mixedIn: [...asciiInUtf16(bytes), ...others] };
}

/** A declared character set is often wrong, so it is used only if the bytes are valid in it. */
function inCharset(bytes: Buffer, charset: string): string | undefined {
  try {
    const decoder = new TextDecoder(charset, { fatal: true });
    // Almost any bytes are valid UTF-16, which would turn digits into ideographs. Node misreads some of Windows-1252.
    return /^(windows-1252|utf-16)/.test(decoder.encoding) ? undefined : decoder.decode(bytes);
  } catch {
    return undefined;
  }
}

/** Text has few control characters besides white space and a terminal's escapes. It may have a stray one or two. */
function looksBinary(text: string): boolean {
  // eslint-disable-next-line no-control-regex
  const controls = text.length - text.replace(/[^\P{Cc}\s\u001b]/gu, '').length;
  return controls > 2 && controls > text.length / 50;
}
