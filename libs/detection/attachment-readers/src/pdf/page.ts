import type { PDFPageProxy } from 'pdfjs-dist/legacy/build/pdf.mjs';
import { type Extraction, UNREAD } from '../extraction';
import { recognise } from '../images/ocr';
import { type Picture, pictureOf } from '../images/picture';
import { bitmapOf } from './bitmaps';
import { Drawing, type Matrix } from './drawing';
import type { Library } from './library';
import { mosaicPicture, mosaicsOf, type Tile } from './mosaics';
import type { Notes } from './notes';

/** About five letters' worth. */
const OUTLINE_CURVES = 40;
/** The characters that come out of a font that has no mapping to Unicode. */
const UNMAPPED = /[^\P{Cc}\s]|[\p{Co}\ufffd]/gu;
const MAX_UNMAPPED_SHARE = 0.2;
const POINTS_TO_PIXELS = 1.75;

function squeezed(text: string): string {
  return text.replace(/[\s\p{Cf}]/gu, '');
}

/** A page's text, and then any further text in its drawings and images. */
export async function readPage(
  library: Library,
  page: PDFPageProxy,
  extraction: Extraction,
  notes: Notes,
): Promise<void> {
  const { items } = await page.getTextContent({ disableNormalization: true });
  const text = items.map((item) => ('str' in item ? item.str + (item.hasEOL ? '\n' : '') : '')).join('');
  extraction.add(text);
  // Listing what a page draws decodes its images.
  if (!extraction.hasTimeForPictures()) return;

  const said = squeezed(text);
  const addUnsaid = (lines: string[]): void => {
    const isSaid = (line: string): boolean => said.includes(squeezed(line)) || notes.has(line);
    extraction.add(lines.map((line) => (isSaid(line) ? '' : line)).join('\n'));
  };
  const addWriting = async (picture?: Picture): Promise<void> => {
    if (picture) addUnsaid((await recognise(picture, extraction)).split('\n'));
  };

  const viewport = page.getViewport({ scale: 1 }).transform as Matrix;
  const drawing = new Drawing(library, await page.getOperatorList({ intent: 'any' }), viewport);
  if (squeezed(drawing.lines.join('')).length > said.length) addUnsaid(drawing.lines);
  for (const mosaic of mosaicsOf(await tilesOf(page, drawing, extraction))) {
    const looks = mosaic.flatMap(({ bitmap, matrix }) => [bitmap.data, matrix.slice(0, 4).map(Math.sign).join()]);
    if (extraction.isNew(looks) && extraction.hasTimeForPictures()) await addWriting(await mosaicPicture(mosaic));
  }
  if (mayHideWriting(said, drawing, extraction) && extraction.hasTimeForPictures())
    await addWriting(await rendered(page));
}

async function tilesOf(page: PDFPageProxy, { images }: Drawing, extraction: Extraction): Promise<Tile[]> {
  const tiles: Tile[] = [];
  for (const { source, matrix } of images) {
    const bitmap = await bitmapOf(page, source);
    if (bitmap) tiles.push({ bitmap, matrix });
    else extraction.unread.add(UNREAD.image);
  }
  return tiles;
}

/** Whether the page may show letters as shapes, or in a font that does not tell what they are. */
function mayHideWriting(
  said: string,
  { curves, outlines, hasShapes, images }: Drawing,
  extraction: Extraction,
): boolean {
  if ((said.match(UNMAPPED)?.length ?? 0) > MAX_UNMAPPED_SHARE * said.length) return true;
  if (curves >= OUTLINE_CURVES) return extraction.isNew(outlines);
  return !said && hasShapes && images.length === 0;
}

function rendered(page: PDFPageProxy): Promise<Picture> {
  const { width, height } = page.getViewport({ scale: POINTS_TO_PIXELS });
  return pictureOf(width, height, (context) => {
    const viewport = page.getViewport({ scale: (POINTS_TO_PIXELS * context.canvas.width) / width });
    context.resetTransform();
    return page.render({ canvas: null, canvasContext: context as never, viewport }).promise;
  });
}
