import { type FileText, RequestError } from '@sallyport/contracts/proto';
import { attachmentText, binaryFormatOf } from '@sallyport/detection/attachments';
import {
  corrupt,
  encrypted,
  Extraction,
  type ExtractionLimits,
  type ReadEmbedded,
  UNREAD,
  UnreadableFileError,
} from './extraction';

const MAX_DEPTH = 3;
/** An Office file with a password is a compound file that holds a stream of this name. */
const ENCRYPTED_STREAM = Buffer.from('EncryptedPackage', 'utf16le');
const IMAGE_NAME = /\.(emf|wmf|emz|wmz|tiff?|bmp|wdp|pict?|eps|heic|avif|png|jpe?g|gif|webp)$/i;
/** These are text, but may hold pictures and whole files in their own encodings. */
const CONTAINER_TEXT = /^\{\\rtf|^MIME-Version:|data:[\w/+.-]+;base64,/im;

/**
 * All the text in a PDF, a Word or Excel file, or an image, judged by its content alone. The libraries behind this can
 * crash, spin or exhaust memory on a hostile file, so it belongs in a process of its own.
 */
export async function readFile(bytes: Buffer, limits: ExtractionLimits): Promise<FileText> {
  const extraction = new Extraction(limits);
  try {
    const isKnown = await readBinary(bytes, extraction, 0);
    return { text: extraction.text, unread: [...extraction.unread], isUnknown: !isKnown };
  } catch (error) {
    if (!(error instanceof RequestError) || error.kind !== 'invalid') throw error;
    return { text: '', unread: [], isUnknown: false, problem: error.message };
  }
}

/** False if the format has no reader. Each reader, and its libraries, is loaded when first needed. */
async function readBinary(bytes: Buffer, extraction: Extraction, depth: number): Promise<boolean> {
  const format = binaryFormatOf(bytes);
  const embedded: ReadEmbedded = (inner, name) => readEmbedded(inner, name, extraction, depth + 1);
  switch (format) {
    case undefined:
      return false;
    case 'compound':
      if (bytes.includes(ENCRYPTED_STREAM)) throw encrypted();
      return false;
    case 'zip':
      return orCorrupt((await import('./office/package')).readOffice(bytes, extraction, embedded), 'its archive');
    case 'pdf':
      return orCorrupt((await import('./pdf/document')).readPdf(bytes, extraction, embedded), 'its structure');
    default:
      return orCorrupt((await import('./images/image')).readImage(bytes, format, extraction), 'its picture');
  }
}

/** A library's own message may quote the file, so it is not passed on. */
function orCorrupt(attempt: Promise<boolean>, what: string): Promise<boolean> {
  return attempt.catch((error: unknown) => {
    throw error instanceof RequestError ? error : corrupt(`${what} is damaged or cut short`);
  });
}

async function readEmbedded(bytes: Buffer, name: string, extraction: Extraction, depth: number): Promise<void> {
  if (bytes.length === 0 || !extraction.isNew([bytes])) return;
  if (depth > MAX_DEPTH) return void extraction.unread.add(UNREAD.deep);
  try {
    if (await readBinary(bytes, extraction, depth)) return;
  } catch (error) {
    if (!(error instanceof UnreadableFileError)) throw error;
    return void extraction.unread.add(UNREAD.damaged);
  }
  if (IMAGE_NAME.test(name)) return void extraction.unread.add(UNREAD.imageType);
  const type = /\.x?html?$/i.test(name) ? 'text/html' : '';
  const text = binaryFormatOf(bytes) ? undefined : attachmentText(type, bytes);
  extraction.add(text ?? '');
  if (text === undefined || CONTAINER_TEXT.test(text)) extraction.unread.add(UNREAD.object);
}
