import { dirname, join } from 'node:path';
import type * as PdfJs from 'pdfjs-dist/legacy/build/pdf.mjs';
import { corrupt, type Extraction, overExpanding, UNREAD } from '../extraction';
import { MAX_PIXELS } from '../images/picture';

export type Library = typeof PdfJs;

/** PDF.js skips what it cannot read, and only warns. These warnings mean that content was lost. */
const LOST_CONTENT =
  /^Warning: (Invalid stream|Filter ".*" is not supported|getContentStream - ignoring|get(TextContent|OperatorList) - ignoring (errors|XObject))/;
const LOST_IMAGE =
  /^Warning: (Unable to decode (inline )?image|Image dimensions are missing|.*ignoring the rest of the image)/;
/** Some writers end their streams carelessly and lose nothing, so this warning does not refuse the file. */
const SHORT_STREAM = /^Info: Bad .* in flate stream/;
const HUGE_IMAGE = /^Warning: Image exceeded maximum allowed size/;

/** Opens a document with the fonts, character maps and decoders that are installed, and with no scripts. */
export function openPdf(library: Library, bytes: Buffer): PdfJs.PDFDocumentLoadingTask {
  const folder = (name: string): string => `${join(dirname(require.resolve('pdfjs-dist/package.json')), name)}/`;
  return library.getDocument({
    data: new Uint8Array(bytes),
    standardFontDataUrl: folder('standard_fonts'),
    cMapUrl: folder('cmaps'),
    wasmUrl: folder('wasm'),
    isEvalSupported: false,
    maxImageSize: MAX_PIXELS,
    verbosity: library.VerbosityLevel.INFOS,
  });
}

/** Runs `read`, and refuses or declares whatever PDF.js left out meanwhile. A process reads one file at a time. */
export async function heedingWarnings(extraction: Extraction, read: () => Promise<void>): Promise<void> {
  const { warn, info } = console;
  const heard = new Set<RegExp | undefined>();
  console.warn = console.info = (message) =>
    heard.add([LOST_CONTENT, LOST_IMAGE, SHORT_STREAM, HUGE_IMAGE].find((each) => each.test(String(message))));
  try {
    await read();
  } finally {
    Object.assign(console, { warn, info });
  }
  if (heard.has(HUGE_IMAGE)) throw overExpanding(`${MAX_PIXELS} pixels`);
  if (heard.has(LOST_CONTENT)) throw corrupt('some of its content cannot be decoded');
  if (heard.has(SHORT_STREAM)) extraction.unread.add(UNREAD.shortStream);
  if (heard.has(LOST_IMAGE)) extraction.unread.add(UNREAD.image);
}
