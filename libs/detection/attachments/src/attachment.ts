import { asciiInUtf16, decodeText, decodeUnicode } from './encoding';
import { claimOf } from './formats';
import { htmlText } from './html';

const HTML_START = /^\s*<(!doctype html|html)\b/i;

/** The text to inspect in a file of no binary format. Undefined if it is not text, or was not sent as such. */
export function attachmentText(contentType: string, bytes: Buffer): string | undefined {
  const claim = claimOf(contentType);
  const isGzip = bytes[0] === 0x1f && bytes[1] === 0x8b;
  const guessed = ['html', 'text', 'any'].includes(claim) && !isGzip ? decodeText(bytes) : undefined;
  if (guessed === undefined) return undefined;
  const text = inCharset(bytes, /;\s*charset="?([\w-]+)/i.exec(contentType)?.[1]) ?? guessed;
  const isHtml = claim === 'html' || (claim === 'any' && HTML_START.test(text));
  return [isHtml ? htmlText(text) : text, ...asciiInUtf16(bytes)].join('\n\n');
}

/** A declared character set is often wrong, so it counts only for bytes that are not Unicode, and only if they fit it. */
function inCharset(bytes: Buffer, charset: string | undefined): string | undefined {
  if (!charset || decodeUnicode(bytes) !== undefined) return undefined;
  try {
    const decoder = new TextDecoder(charset, { fatal: true });
    // Almost any bytes fit UTF-16, which would turn their digits into ideographs. Real UTF-16 shows by itself.
    return /^(windows-1252|utf-16)/.test(decoder.encoding) ? undefined : decoder.decode(bytes);
  } catch {
    return undefined;
  }
}
