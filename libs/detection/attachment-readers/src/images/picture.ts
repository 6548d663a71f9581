import { setImmediate } from 'node:timers/promises';
import { createCanvas, type SKRSContext2D } from '@napi-rs/canvas';

/** The most that an image may decode to. */
export const MAX_PIXELS = 80_000_000;

/** OCR reads best at about 300 dots an inch, which is this across a page. A screen's small letters need doubling. */
const BEST_SHORT_SIDE = 2550;
const MAX_ENLARGEMENT = 2;
const MAX_READ_PIXELS = 24_000_000;
/** Tesseract's coordinates have 16 bits. */
const MAX_SIDE = 32_000;
const STRIP_ROWS = 256;

/** One byte a pixel. */
export interface Picture {
  readonly width: number;
  readonly height: number;
  readonly grey: Uint8Array;
}

/** Draws a picture of the given size, scaled to suit OCR. */
export async function pictureOf(
  ownWidth: number,
  ownHeight: number,
  draw: (context: SKRSContext2D) => unknown,
): Promise<Picture> {
  const scale = Math.min(
    MAX_ENLARGEMENT,
    BEST_SHORT_SIDE / Math.min(ownWidth, ownHeight),
    MAX_SIDE / Math.max(ownWidth, ownHeight),
    Math.sqrt(MAX_READ_PIXELS / (ownWidth * ownHeight)),
  );
  const [width, height] = [Math.ceil(ownWidth * scale), Math.ceil(ownHeight * scale)];
  const context = createCanvas(width, height).getContext('2d');
  context.imageSmoothingQuality = 'high';
  context.scale(width / ownWidth, height / ownHeight);
  await draw(context);
  const picture = { width, height, grey: greyOf(context, width, height) };
  await releaseCanvases();
  return picture;
}

/** A canvas's memory is freed only in the turn after its small handle is collected. */
async function releaseCanvases(): Promise<void> {
  globalThis.gc?.();
  await setImmediate();
}

/** Transparent parts get the shade that contrasts with the rest. */
function greyOf(context: SKRSContext2D, width: number, height: number): Uint8Array {
  const [grey, alpha] = [new Uint8Array(width * height), new Uint8Array(width * height)];
  let [light, cover] = [0, 0];
  for (let top = 0, pixel = 0; top < height; top += STRIP_ROWS) {
    const { data } = context.getImageData(0, top, width, Math.min(STRIP_ROWS, height - top));
    for (let at = 0; at < data.length; at += 4, pixel += 1) {
      const shade = (77 * (data[at] ?? 0) + 150 * (data[at + 1] ?? 0) + 29 * (data[at + 2] ?? 0)) >> 8;
      const opacity = data[at + 3] ?? 0;
      grey[pixel] = shade;
      alpha[pixel] = opacity;
      light += shade * opacity;
      cover += opacity;
    }
  }
  const ground = light > 200 * cover ? 0 : 255;
  for (let pixel = 0; pixel < grey.length; pixel += 1)
    grey[pixel] = ground + (((grey[pixel] ?? 0) - ground) * (alpha[pixel] ?? 0)) / 255;
  return grey;
}
