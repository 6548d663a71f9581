import { type Picture, pictureOf } from '../images/picture';
import { type Bitmap, canvasOf } from './bitmaps';
import type { Matrix } from './drawing';

/** In points. Tiles meet within this, after rounding. */
const SEAM = 1;
/** A page with more images than this is a collage, or has one for each letter, and is read as one picture. */
const MAX_APART = 24;
/** No letter fits in fewer pixels. */
const MIN_SIDE = 7;

export interface Tile {
  readonly bitmap: Bitmap;
  readonly matrix: Matrix;
}

interface Box {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

function boxOf(tiles: readonly Tile[]): Box {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { matrix } of tiles) {
    const [a, b, c, d, e, f] = matrix;
    left = Math.min(left, e, e + a, e + c, e + a + c);
    right = Math.max(right, e, e + a, e + c, e + a + c);
    top = Math.min(top, f, f + b, f + d, f + b + d);
    bottom = Math.max(bottom, f, f + b, f + d, f + b + d);
  }
  return { left, top, right, bottom };
}

function abut(one: Tile, other: Tile): boolean {
  const [first, second] = [boxOf([one]), boxOf([other])];
  const across = Math.min(first.right, second.right) - Math.max(first.left, second.left);
  const down = Math.min(first.bottom, second.bottom) - Math.max(first.top, second.top);
  return Math.abs(Math.min(across, down)) <= SEAM;
}

/** Scanners and printers cut one picture into strips or tiles. These are put together; one that covers another is not. */
export function mosaicsOf(tiles: readonly Tile[]): Tile[][] {
  if (tiles.length > MAX_APART) return [[...tiles]];
  let mosaics: Tile[][] = [];
  for (const tile of tiles) {
    const touching = mosaics.filter((mosaic) => mosaic.some((other) => abut(tile, other)));
    mosaics = [...mosaics.filter((mosaic) => !touching.includes(mosaic)), [...touching.flat(), tile]];
  }
  return mosaics;
}

/** The tiles as they lie on the page, at their own resolution however small they are shown. */
export async function mosaicPicture(tiles: readonly Tile[]): Promise<Picture | undefined> {
  const { left, top, right, bottom } = boxOf(tiles);
  const pixelsPerPoint = tiles.reduce(
    (most, { bitmap, matrix: [a, b, c, d] }) =>
      Math.max(most, bitmap.width / Math.hypot(a, b), bitmap.height / Math.hypot(c, d)),
    0,
  );
  const [width, height] = [(right - left) * pixelsPerPoint, (bottom - top) * pixelsPerPoint];
  if (!Number.isFinite(width * height) || Math.min(width, height) < MIN_SIDE) return undefined;
  return pictureOf(width, height, (context) => {
    context.transform(pixelsPerPoint, 0, 0, pixelsPerPoint, -left * pixelsPerPoint, -top * pixelsPerPoint);
    for (const { bitmap, matrix } of tiles) {
      context.save();
      context.transform(...matrix);
      // An image's first row is at the top of the unit square, whose y runs upwards.
      context.transform(1 / bitmap.width, 0, 0, -1 / bitmap.height, 0, 1);
      context.drawImage(canvasOf(bitmap), 0, 0);
      context.restore();
    }
  });
}
