/** The upper bounds of the latency buckets: six for each power of ten, from 1 ms to 70 s. One more holds the rest. */
const BOUNDS_MS = [1, 10, 100, 1000, 10_000].flatMap((decade) => [1, 1.5, 2, 3, 5, 7].map((step) => step * decade));

/** The bucket for a duration: the smallest bound, in milliseconds, that it does not exceed, or `Infinity`. */
export function latencyBucket(ms: number | undefined): string | undefined {
  return ms === undefined ? undefined : String(BOUNDS_MS.find((bound) => ms <= bound) ?? Infinity);
}
