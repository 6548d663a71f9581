import { loadImage } from '@napi-rs/canvas';
import type { ImageFormat } from '@sallyport/detection/attachments';
import { type Extraction, overExpanding, UNREAD } from '../extraction';
import { layoutOf } from './layout';
import { recognise } from './ocr';
import { MAX_PIXELS, pictureOf } from './picture';

/** The writing in an image. False if the file holds no picture at all. */
export async function readImage(bytes: Buffer, format: ImageFormat, extraction: Extraction): Promise<boolean> {
  const layout = layoutOf(bytes, format);
  if (!layout) return false;
  if (layout.pixels > MAX_PIXELS) throw overExpanding(`${MAX_PIXELS} pixels`);
  if (layout.isAnimated) extraction.unread.add(UNREAD.frames);
  if (!extraction.hasTimeForPictures()) return true;
  const image = await loadImage(bytes);
  const picture = await pictureOf(image.width, image.height, (context) => context.drawImage(image, 0, 0));
  extraction.add(await recognise(picture, extraction));
  return true;
}
