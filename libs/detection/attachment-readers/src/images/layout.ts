import type { ImageFormat } from '@sallyport/detection/attachments';
import { corrupt } from '../extraction';

export interface Layout {
  readonly pixels: number;
  readonly isAnimated: boolean;
}

const cutShort = (): Error => corrupt('its picture is cut short');

/**
 * What an image's blocks say before anything is decoded. Decoders draw what they can of a file that is cut short, and
 * say nothing, so that is refused here. Undefined if the file ends before any picture starts.
 */
export function layoutOf(bytes: Buffer, format: ImageFormat): Layout | undefined {
  return { png, jpeg, gif, webp }[format](bytes);
}

function png(bytes: Buffer): Layout | undefined {
  const chunks = new Set<string>();
  for (let at = 8; at + 8 <= bytes.length && !chunks.has('IEND'); at += 12 + bytes.readUInt32BE(at))
    chunks.add(bytes.toString('latin1', at + 4, at + 8));
  if (!chunks.has('IDAT')) return undefined;
  if (!chunks.has('IEND')) throw cutShort();
  return { pixels: bytes.readUInt32BE(16) * bytes.readUInt32BE(20), isAnimated: chunks.has('acTL') };
}

function jpeg(bytes: Buffer): Layout | undefined {
  const [START_OF_SCAN, END] = [0xda, Buffer.from([0xff, 0xd9])];
  let pixels = 0;
  for (let at = 2; at >= 0 && at + 9 <= bytes.length; at = bytes.indexOf(0xff, at)) {
    const marker = bytes.readUInt8(at + 1);
    if (marker === START_OF_SCAN) {
      if (!bytes.includes(END, at)) throw cutShort();
      return { pixels, isAnimated: false };
    }
    const startsFrame = marker >> 4 === 0xc && ![0xc4, 0xc8, 0xcc].includes(marker);
    if (startsFrame) pixels = bytes.readUInt16BE(at + 5) * bytes.readUInt16BE(at + 7);
    at += marker === 0xff ? 1 : 2 + bytes.readUInt16BE(at + 2);
  }
  return undefined;
}

function gif(bytes: Buffer): Layout | undefined {
  const [EXTENSION, FRAME] = [0x21, 0x2c];
  const paletteBytes = (flags = 0): number => (flags & 0x80 ? 3 << ((flags & 7) + 1) : 0);
  let frames = 0;
  let at = 13 + paletteBytes(bytes[10]);
  while (bytes[at] === EXTENSION || bytes[at] === FRAME) {
    if (bytes[at] === FRAME) frames += 1;
    at += bytes[at] === FRAME ? 11 + paletteBytes(bytes[at + 9]) : 2;
    while (bytes[at]) at += bytes.readUInt8(at) + 1;
    at += 1;
  }
  if (frames === 0) return undefined;
  if (at > bytes.length) throw cutShort();
  return { pixels: bytes.readUInt16LE(6) * bytes.readUInt16LE(8), isAnimated: frames > 1 };
}

function webp(bytes: Buffer): Layout | undefined {
  if (bytes.length < 25) return undefined;
  if (bytes.readUInt32LE(4) + 8 > bytes.length) throw cutShort();
  const kind = bytes.toString('latin1', 12, 16);
  if (kind === 'VP8X') {
    const pixels = (bytes.readUIntLE(24, 3) + 1) * (bytes.readUIntLE(27, 3) + 1);
    return { pixels, isAnimated: (bytes.readUInt8(20) & 2) !== 0 };
  }
  const isLossless = kind === 'VP8L';
  const size = bytes.readUInt32LE(isLossless ? 21 : 26);
  const [width, height] = [size & 0x3fff, (size >>> (isLossless ? 14 : 16)) & 0x3fff];
  return { pixels: width * height, isAnimated: false };
}
