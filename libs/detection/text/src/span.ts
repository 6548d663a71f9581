/** A half-open range of UTF-16 offsets. */
export interface Span {
  start: number;
  end: number;
}

export function overlap(a: Span, b: Span): boolean {
  return a.start < b.end && b.start < a.end;
}

/** Whether an offset falls between the two halves of a surrogate pair. */
export function splitsPair(text: string, offset: number): boolean {
  return (text.charCodeAt(offset) & 0xfc00) === 0xdc00 && (text.charCodeAt(offset - 1) & 0xfc00) === 0xd800;
}

/** The code point that ends at an offset. */
export function codePointBefore(text: string, offset: number): number {
  return text.codePointAt(splitsPair(text, offset - 1) ? offset - 2 : offset - 1) ?? 0;
}

/** How many UTF-16 units a code point takes. */
export function widthOf(codePoint: number): number {
  return codePoint > 0xffff ? 2 : 1;
}

/**
 * Counts, by binary search, the leading indexes below `length` that pass a test. Once the test fails, it must fail for
 * all later indexes.
 */
export function countWhile(length: number, test: (index: number) => boolean): number {
  let low = 0;
  let high = length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (test(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}
