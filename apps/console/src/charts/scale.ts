/** The least round number that holds `most`, and whose quarters are whole. */
export function axisTop(most: number): number {
  const quarter = Math.max(1, most / 4);
  const decade = 10 ** Math.floor(Math.log10(quarter));
  const steps = [1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10].map((step) => step * decade);
  return 4 * (steps.find((step) => step >= quarter && Number.isInteger(step)) ?? quarter);
}

/**
 * A percentile of a histogram whose keys are its buckets' upper bounds. It is read off a straight line across the bucket,
 * whose lower bound is taken as two thirds of the upper. In the last bucket, which has no bound, it is `slowest`.
 */
export function percentile(
  histogram: Readonly<Record<string, number>>,
  share: number,
  slowest = 70_000,
): number | undefined {
  const buckets = Object.entries(histogram)
    .map(([bound, count]) => ({ bound: Number(bound), count }))
    .sort((one, other) => one.bound - other.bound);
  let rank = share * buckets.reduce((sum, { count }) => sum + count, 0);
  for (const { bound, count } of buckets) {
    if (rank <= count) return Math.min(slowest, bound * (2 / 3 + rank / count / 3));
    rank -= count;
  }
  return undefined;
}
