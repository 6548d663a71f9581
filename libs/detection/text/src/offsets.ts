import { splitsPair } from './span';

export type OffsetUnit = 'utf8' | 'codepoint';

const CHECKPOINT_EVERY = 32;
const HALF_OF_PAIR = /[\ud800-\udbff]/;

/**
 * Returns a function that converts UTF-16 offsets in a text to another unit, in any order and in constant time each. A
 * lone surrogate counts as the replacement character that it becomes in UTF-8.
 */
export function offsetConverter(text: string, unit: OffsetUnit): (utf16Offset: number) => number {
  if (unit === 'utf8' ? isAscii(text) : !HALF_OF_PAIR.test(text)) return (offset) => offset;
  const sizeAt = unit === 'utf8' ? bytesAt : codePointsAt;
  const sizeOf = (start: number, end: number): number => {
    let size = 0;
    for (let at = start; at < Math.min(end, text.length); at += 1) size += sizeAt(text, at);
    return size;
  };
  const checkpoints = [0];
  return (offset) => {
    const block = Math.floor(offset / CHECKPOINT_EVERY);
    for (let known = checkpoints.length - 1; known < block; known += 1) {
      const start = known * CHECKPOINT_EVERY;
      checkpoints.push((checkpoints[known] ?? 0) + sizeOf(start, start + CHECKPOINT_EVERY));
    }
    return (checkpoints[block] ?? 0) + sizeOf(block * CHECKPOINT_EVERY, offset);
  };
}

export function isAscii(text: string): boolean {
  return Buffer.byteLength(text) === text.length;
}

function bytesAt(text: string, at: number): number {
  const unit = text.charCodeAt(at);
  if (unit < 0x80) return 1;
  if (unit < 0x800) return 2;
  // The first half of a surrogate pair has already been counted as three of the four bytes.
  return splitsPair(text, at) ? 1 : 3;
}

function codePointsAt(text: string, at: number): number {
  return splitsPair(text, at) ? 0 : 1;
}
