import { declaredKindOf } from './formats';
import { htmlText } from './html';
import { decodeFile } from './text-file';

const HTML_START = /^\s*<(!doctype html|html)\b/i;

/** The text to inspect in a file of no binary format. Undefined if it is not text, or was not sent as such. */
export function attachmentText(contentType: string, bytes: Buffer): string | undefined {
  const kind = declaredKindOf(contentType);
  const isGzip = bytes[0] === 0x1f && bytes[1] === 0x8b;
  if (!['html', 'text', 'any'].includes(kind) || isGzip) return undefined;
  const file = decodeFile(bytes, /;\s*charset="?([\w-]+)/i.exec(contentType)?.[1]);
  if (!file) return undefined;
  const isHtml = kind === 'html' || (kind === 'any' && HTML_START.test(file.text));
  return [file.text, ...file.mixedIn].map((text) => (isHtml ? htmlText(text) : text)).join('\n\n');
}
