import type { Picture } from './picture';

export interface Box {
  readonly x0: number;
  readonly y0: number;
  readonly x1: number;
  readonly y1: number;
}

/** A part of a picture, which may reach past its edges, where it is white. */
export function cropped({ width, height, grey }: Picture, { x0, y0, x1, y1 }: Box): Picture {
  const part = new Uint8Array((x1 - x0) * (y1 - y0)).fill(255);
  const [left, right] = [Math.max(0, x0), Math.min(width, x1)];
  for (let y = Math.max(0, y0); y < Math.min(height, y1); y += 1)
    part.set(grey.subarray(y * width + left, y * width + right), (y - y0) * (x1 - x0) + left - x0);
  return { width: x1 - x0, height: y1 - y0, grey: part };
}

export function grown({ x0, y0, x1, y1 }: Box, margin: number): Box {
  return { x0: x0 - margin, y0: y0 - margin, x1: x1 + margin, y1: y1 + margin };
}

/** Each new pixel is the mean of those that it covers. */
export function shrunk(picture: Picture, factor: number): Picture {
  const transposedRows = ({ width, height, grey }: Picture): Picture => {
    const count = Math.max(1, Math.floor(width / factor));
    const result = new Uint8Array(count * height);
    for (let y = 0; y < height; y += 1) {
      for (let to = 0; to < count; to += 1) {
        const [from, until] = [to * factor, Math.min(width, (to + 1) * factor)];
        let sum = 0;
        for (let x = Math.floor(from); x < until; x += 1)
          sum += (grey[y * width + x] ?? 0) * (Math.min(until, x + 1) - Math.max(from, x));
        result[to * height + y] = Math.round(sum / (until - from));
      }
    }
    return { width: height, height: count, grey: result };
  };
  return transposedRows(transposedRows(picture));
}

export function upsideDown(picture: Picture): Picture {
  return { ...picture, grey: picture.grey.toReversed() };
}
