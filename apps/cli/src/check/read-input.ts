import { createReadStream } from 'node:fs';
import { RequestError, type ScannerApi } from '@sallyport/contracts/proto';
import { binaryFormatOf, decodeFile, type TextFile } from '@sallyport/detection/attachments';
import { causeOf, errorCode, type Limits } from '@sallyport/platform/runtime';

const CAUSES: Record<string, string> = {
  ENOENT: 'no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission denied',
};
const UNKNOWN_FORMAT = 'it is not a text, PDF, DOCX, XLSX or image file';

export interface Input {
  readonly text: string;
  /** The text was taken out of a PDF, an Office file, an image or a mix of encodings, and so could not be put back redacted. */
  readonly isExtracted: boolean;
  /** The parts of such a file that could not be read. */
  readonly unread: string[];
}

export function whyUnreadable(error: unknown): string {
  return CAUSES[errorCode(error) ?? ''] ?? causeOf(error);
}

function tooLarge(limit: number, variable: string): RequestError {
  return new RequestError('too_large', `it is larger than the limit of ${limit} bytes (${variable} sets it)`);
}

/** UTF-16 may take twice the room, and a mark. */
function encodedSize(textBytes: number): number {
  return 2 * textBytes + 2;
}

function textFileOf(data: Buffer, maxBytes: number, ifBinary: string): TextFile {
  const file = decodeFile(data);
  const isTooLarge = data.length > encodedSize(maxBytes) || Buffer.byteLength(file?.text ?? '') > maxBytes;
  if (isTooLarge) throw tooLarge(maxBytes, 'SALLYPORT_MAX_TEXT_BYTES');
  if (!file) throw new RequestError('invalid', ifBinary);
  return file;
}

/** A text file, or standard input for `-`, in whatever encoding it was saved. */
export async function readText(file: string, maxBytes: number): Promise<string> {
  return textFileOf(await readUpTo(file, encodedSize(maxBytes)), maxBytes, 'it is not a text file').text;
}

/** The same for a file of any format that can be read. */
export async function readInput(file: string, limits: Limits, scanner: Pick<ScannerApi, 'extract'>): Promise<Input> {
  const { textBytes, attachmentBytes, fileTimeoutMs } = limits;
  const data = await readUpTo(file, Math.max(encodedSize(textBytes), attachmentBytes));
  if (!binaryFormatOf(data)) {
    const { text, mixedIn } = textFileOf(data, textBytes, UNKNOWN_FORMAT);
    return { text: [text, ...mixedIn].join('\n\n'), isExtracted: mixedIn.length > 0, unread: [] };
  }
  if (data.length > attachmentBytes) throw tooLarge(attachmentBytes, 'SALLYPORT_MAX_ATTACHMENT_BYTES');
  const context = { requestId: 'check', deadline: Date.now() + fileTimeoutMs };
  const [read] = (await scanner.extract({ files: [{ contentType: '', data }], caller: 'check' }, context)).files;
  if (read?.problem) throw new RequestError('invalid', `it ${read.problem}`);
  if (!read || read.isUnknown) throw new RequestError('invalid', UNKNOWN_FORMAT);
  return { text: read.text, isExtracted: true, unread: read.unread };
}

/** Stops soon after `most` bytes. */
async function readUpTo(file: string, most: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of (file === '-' ? process.stdin : createReadStream(file)) as AsyncIterable<Buffer>) {
      chunks.push(chunk);
      if ((size += chunk.length) > most) break;
    }
  } catch (error) {
    throw new RequestError('invalid', whyUnreadable(error));
  }
  return Buffer.concat(chunks);
}
