// A file that two programs wrote to can hold two encodings. Decoding it in one of them would hide the rest from the detectors.
import iconv from 'iconv-lite';

const ASCII_RUN = /[ -~\t\r\n]{8}[ -~\t\r\n]*/g;
/** At least six ASCII characters with a zero byte between them. The bound keeps the regex engine's stack small. */
const WIDE_ASCII_RUN = /(?:[ -~\t\r\n]\0){5,100000}[ -~\t\r\n]?/g;
/** Leaves out the characters of real text whose two bytes can both be ASCII: Indic scripts, punctuation, box drawing, kana and common ideographs. */
const UNUSUAL = /[^\u0900-\u0d7f\u2010-\u2026\u2500-\u257f\u3001-\u300f\u3041-\u30ff\u4e00-\u9fff]/g;
/** Real Chinese almost never has this many ideographs in a row whose bytes are all ASCII. */
const LONG_IDEOGRAPHS = /[\u4e00-\u9fff]{16}/;

/**
 * The ASCII that turns into ideographs when a file is read as UTF-16: plain runs, such as a shell's `>>` appends, and
 * runs of UTF-16 in the other byte order, or shifted by one byte.
 */
export function asciiInUtf16(bytes: Buffer): string[] {
  const text = iconv.decode(bytes, 'utf-16', { stripBOM: false });
  const latin1 = bytes.toString('latin1');
  const readAs = ({ 0: run, index }: RegExpExecArray): string =>
    text.slice(Math.ceil(index / 2), Math.floor((index + run.length) / 2));
  const plain = Array.from(latin1.matchAll(ASCII_RUN)).filter((match) => looksGarbled(readAs(match)));
  const wide = Array.from(latin1.matchAll(WIDE_ASCII_RUN)).filter((match) => /^\P{ASCII}{2}/u.test(readAs(match)));
  return [...plain, ...wide].map(([run]) => run.replaceAll('\0', ''));
}

function looksGarbled(read: string): boolean {
  return read.length - read.replace(UNUSUAL, '').length > 1 || LONG_IDEOGRAPHS.test(read);
}

/** The lines, or parts of lines, that are UTF-8 and not plain ASCII, in a file that is not valid UTF-8 as a whole. */
export function utf8InLegacy(bytes: Buffer): string[] {
  const pieces = iconv.decode(bytes, 'utf-8').split(/[\n\ufffd]+/);
  return pieces.filter((piece) => /\P{ASCII}/u.test(piece));
}
