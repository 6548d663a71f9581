/** Six steps to each power of ten, from 1 ms to 70 s. A histogram has at most these, and one for all that is slower. */
const BOUNDS_MS = [1, 10, 100, 1000, 10_000].flatMap((decade) => [1, 1.5, 2, 3, 5, 7].map((step) => step * decade));

/** The bucket that holds a time: the least bound that it does not pass, in milliseconds, or `Infinity`. */
export function latencyBucket(ms: number | undefined): string | undefined {
  return ms === undefined ? undefined : String(BOUNDS_MS.find((bound) => ms <= bound) ?? Infinity);
}
