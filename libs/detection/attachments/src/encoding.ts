import { isUtf8 } from 'node:buffer';

const SAMPLE_BYTES = 4096;
const ASCII_RUN = /[ -~\t\r\n]{8}[ -~\t\r\n]*/g;
/** Both bytes of these can be ASCII in real text: Indic scripts, punctuation, box drawing, kana and common ideographs. */
const UNUSUAL = /[^\u0900-\u0d7f\u2010-\u2026\u2500-\u257f\u3001-\u300f\u3041-\u30ff\u4e00-\u9fff]/g;
/** Chinese all but never has so many such ideographs in a row. */
const LONG_IDEOGRAPHS = /[\u4e00-\u9fff]{16}/;

/** UTF-8 or UTF-16, with or without a byte order mark. Undefined if the bytes are neither. */
export function decodeUnicode(bytes: Buffer): string | undefined {
  const order = utf16Order(bytes);
  if (!order) return isUtf8(bytes) ? withoutMark(bytes.toString()) : undefined;
  if (bytes.length % 2 === 1) return undefined;
  return withoutMark(decodeUtf16(bytes, order));
}

function decodeUtf16(bytes: Buffer, order: 'little' | 'big'): string {
  return (order === 'little' ? bytes : Buffer.from(bytes).swap16()).toString('utf16le');
}

/** The runs of plain ASCII in a file that is read as UTF-16, which turns them into ideographs. `>>` leaves such files. */
export function asciiInUtf16(bytes: Buffer): string[] {
  const order = utf16Order(bytes);
  if (!order || bytes.length % 2 === 1) return [];
  const text = decodeUtf16(bytes, order);
  return Array.from(bytes.toString('latin1').matchAll(ASCII_RUN)).flatMap(({ 0: run, index }) => {
    const read = text.slice(Math.ceil(index / 2), Math.floor((index + run.length) / 2));
    return read.length - read.replace(UNUSUAL, '').length > 1 || LONG_IDEOGRAPHS.test(read) ? [run] : [];
  });
}

/** The text of a file as people save one: Unicode, or else Windows-1252. Undefined if it is not text. */
export function decodeText(bytes: Buffer): string | undefined {
  const text = decodeUnicode(bytes) ?? decodeLegacy(bytes);
  return looksBinary(text) ? undefined : text;
}

/** A file may be UTF-8 but for a few bytes. Reading all of that as Windows-1252 would garble the rest. */
function decodeLegacy(bytes: Buffer): string {
  // Without `stream`, some releases of Node decode this as Latin-1, which lacks the euro sign and the dashes.
  const decoder = new TextDecoder('windows-1252');
  const parts = bytes.toString('latin1').replace(/[\x80-\xff]+/g, (run) => {
    const runBytes = Buffer.from(run, 'latin1');
    return isUtf8(runBytes) ? runBytes.toString() : decoder.decode(runBytes, { stream: true });
  });
  return withoutMark(parts);
}

function withoutMark(text: string): string {
  return text.startsWith('\ufeff') ? text.slice(1) : text;
}

/** With no mark, UTF-16 shows by the zero byte beside each space, digit and Latin letter. */
function utf16Order(bytes: Buffer): 'little' | 'big' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'little';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'big';
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  if (!sample.includes(0)) return undefined;
  let [even, odd] = [0, 0];
  for (let at = 0; at + 1 < sample.length; at += 2) {
    if (sample[at] === 0) even += 1;
    if (sample[at + 1] === 0) odd += 1;
  }
  if (Math.max(even, odd) < sample.length / 8 || Math.min(even, odd) * 8 > Math.max(even, odd)) return undefined;
  return odd > even ? 'little' : 'big';
}

/** Text has few control characters besides white space and a terminal's escapes. It may have a stray one or two. */
function looksBinary(text: string): boolean {
  // eslint-disable-next-line no-control-regex
  const controls = text.length - text.replace(/[^\P{Cc}\s\u001b]/gu, '').length;
  return controls > 2 && controls > text.length / 50;
}
