export type ImageFormat = 'png' | 'jpeg' | 'gif' | 'webp';
/** Formats that are not plain text. `zip` may be DOCX or XLSX; `compound` is an old or encrypted Office file. */
export type BinaryFormat = ImageFormat | 'pdf' | 'zip' | 'compound';

/** The kind of file that a media type names. `any` is a type that says nothing, and `other` is one that has no reader. */
export type DeclaredKind = 'html' | 'text' | 'document' | 'image' | 'any' | 'other';

const KINDS: [RegExp, DeclaredKind][] = [
  [/^(text\/html|application\/xhtml\+xml)$/, 'html'],
  [/^(text\/.+|application\/(.+\+)?(json|xml)|application\/(x-)?(csv|markdown|ndjson|jsonl|yaml))$/, 'text'],
  [/^application\/((x-)?pdf|vnd\.openxmlformats-officedocument\.(wordprocessingml|spreadsheetml)\.\w+)$/, 'document'],
  [/^image\/(png|p?jpe?g|gif|webp)$/, 'image'],
  // Windows gives a CSV file the type of an Excel workbook.
  [/^(|\*\/\*|\w+\/octet-stream|application\/(binary|unknown|(x-|force-)download|vnd\.ms-excel))$/, 'any'],
];

const SIGNATURES: [RegExp, BinaryFormat][] = [
  [/^\x89PNG\r\n/, 'png'],
  [/^\xff\xd8\xff/, 'jpeg'],
  [/^GIF8[79]a/, 'gif'],
  [/^RIFF.{4}WEBP/s, 'webp'],
  // eslint-disable-next-line no-control-regex
  [/^PK\x03\x04/, 'zip'],
  // eslint-disable-next-line no-control-regex
  [/^\xd0\xcf\x11\xe0/, 'compound'],
  [/^(\xef\xbb\xbf)?\s*%PDF-/, 'pdf'],
];

/** The reason given for a file's pictures when there was no time left to read them. */
export const PAST_TIME_LIMIT = 'pictures past the time limit';

const HEAD_BYTES = 1024;

/** The same bytes, not copied. A `Buffer` is a plain array again once it has crossed to another thread. */
export function bufferOf(data: Uint8Array): Buffer {
  return Buffer.from(data.buffer, data.byteOffset, data.byteLength);
}

export function declaredKindOf(contentType: string): DeclaredKind {
  const type = contentType.replace(/;.*/s, '').trim().toLowerCase();
  return KINDS.find(([pattern]) => pattern.test(type))?.[1] ?? 'other';
}

/** The format that the content itself shows, under whatever type it was sent. */
export function binaryFormatOf(data: Uint8Array): BinaryFormat | undefined {
  const bytes = bufferOf(data);
  const head = bytes.toString('latin1', 0, HEAD_BYTES);
  const format = SIGNATURES.find(([signature]) => signature.test(head))?.[1];
  // Viewers open a PDF that has something before its header. A text that only mentions the header lacks a PDF's ending.
  return format ?? (head.includes('%PDF-') && /startxref\s+\d+\s+%%EOF\W*$/.test(tailOf(bytes)) ? 'pdf' : undefined);
}

function tailOf(bytes: Buffer): string {
  return bytes.toString('latin1', Math.max(0, bytes.length - HEAD_BYTES));
}

/** Whether an inline file is worth handing to the scanner: its type has a reader or says nothing, or its content shows one. */
export function isReadable(contentType: string, base64 = ''): boolean {
  return (
    declaredKindOf(contentType) !== 'other' || binaryFormatOf(Buffer.from(base64.slice(0, 64), 'base64')) !== undefined
  );
}
