import type { Picture } from './picture';

/** The background is estimated once for each square of this many pixels a side. */
const CELL = 16;
/** The estimate samples every fourth pixel within this distance, which is wider than almost any letter's stroke. */
const REACH = 48;
const STEP = 4;
/** The least contrast that is stretched to black on a plain background. A noisy background needs more. */
const LEAST_CONTRAST = 10;
const GRAIN_FACTOR = 12;

/**
 * Makes whatever differs from its surroundings black, and the surroundings white. OCR then reads light letters on a dark
 * panel, letters that are nearly the colour of their background, and a page with a shadow across it, all alike.
 */
export function inkOf({ width, height, grey }: Picture): Picture {
  const ink = new Uint8Array(grey.length);
  const counts = new Uint16Array(256);
  for (let top = 0; top < height; top += CELL) {
    for (let left = 0; left < width; left += CELL) {
      counts.fill(0);
      let total = 0;
      const [lastRow, lastColumn] = [Math.min(height, top + CELL + REACH), Math.min(width, left + CELL + REACH)];
      for (let y = Math.max(0, top - REACH); y < lastRow; y += STEP) {
        for (let x = Math.max(0, left - REACH); x < lastColumn; x += STEP, total += 1) {
          const shade = grey[y * width + x] ?? 0;
          counts[shade] = (counts[shade] ?? 0) + 1;
        }
      }
      const { background, contrast } = levelsOf(counts, total);
      for (let y = top; y < Math.min(height, top + CELL); y += 1) {
        for (let at = y * width + left; at < y * width + Math.min(width, left + CELL); at += 1)
          ink[at] = 255 - Math.min(255, (255 * Math.abs((grey[at] ?? 0) - background)) / contrast);
      }
    }
  }
  return { width, height, grey: ink };
}

/** The background is the median shade, and the noise is the median distance from it. */
function levelsOf(counts: Uint16Array, total: number): { background: number; contrast: number } {
  let background = -1;
  for (let below = 0; below < total / 2; below += counts[background] ?? 0) background += 1;
  let noise = 0;
  for (
    let near = counts[background] ?? 0;
    near < total / 2;
    near += (counts[background - noise] ?? 0) + (counts[background + noise] ?? 0)
  )
    noise += 1;
  const widest = Math.max(background - counts.findIndex(Boolean), counts.findLastIndex(Boolean) - background);
  return { background, contrast: Math.max(widest, Math.min(255, LEAST_CONTRAST + GRAIN_FACTOR * noise)) };
}
