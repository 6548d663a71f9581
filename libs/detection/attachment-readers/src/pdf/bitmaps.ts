import { type Canvas, createCanvas, ImageData } from '@napi-rs/canvas';
import type { PDFPageProxy } from 'pdfjs-dist/legacy/build/pdf.mjs';

/** PDF.js's kinds of pixel. A stencil has none, and one bit a pixel like the first. */
const [RGB, RGBA] = [2, 3];

export interface Bitmap {
  readonly width: number;
  readonly height: number;
  readonly kind?: number;
  readonly data: Uint8Array | Uint8ClampedArray;
}

/** The decoded pixels behind an image operator's argument. Undefined if they could not be decoded. */
export async function bitmapOf(page: PDFPageProxy, source: unknown): Promise<Bitmap | undefined> {
  const given = typeof source === 'string' ? source : (source as { data: unknown }).data;
  if (typeof given !== 'string') return source as Bitmap;
  const store = given.startsWith('g_') ? page.commonObjs : page.objs;
  return (await new Promise<Bitmap | null>((resolve) => void store.get(given, resolve))) ?? undefined;
}

export function canvasOf(bitmap: Bitmap): Canvas {
  const { width, height } = bitmap;
  const canvas = createCanvas(width, height);
  canvas.getContext('2d').putImageData(new ImageData(rgbaOf(bitmap), width, height), 0, 0);
  return canvas;
}

function rgbaOf({ width, height, kind, data }: Bitmap): Uint8ClampedArray {
  if (kind === RGBA) return new Uint8ClampedArray(data.buffer, data.byteOffset, 4 * width * height);
  const rgba = new Uint8ClampedArray(4 * width * height).fill(255);
  const rowBytes = Math.ceil(width / 8);
  for (let y = 0, to = 0; y < height; y += 1) {
    for (let x = 0; x < width; x += 1, to += 4) {
      if (kind === RGB) {
        const from = 3 * (y * width + x);
        rgba[to] = data[from] ?? 0;
        rgba[to + 1] = data[from + 1] ?? 0;
        rgba[to + 2] = data[from + 2] ?? 0;
      } else if (!((data[y * rowBytes + (x >> 3)] ?? 0) & (0x80 >> (x & 7)))) {
        rgba[to] = rgba[to + 1] = rgba[to + 2] = 0;
      }
    }
  }
  return rgba;
}
