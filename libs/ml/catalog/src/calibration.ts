/** Points of a line from a model's own score to the product's scale, on which thresholds mean the same for every model. */
export type Calibration = readonly (readonly number[])[];

/** The line runs from (0, 0) through the points, which must rise, to (1, 1). */
export function calibrate(raw: number, points: Calibration): number {
  let [fromRaw, fromScore] = [0, 0];
  for (const [toRaw = 1, toScore = 1] of [...points, [1, 1]]) {
    if (raw <= toRaw && toRaw > fromRaw)
      return fromScore + ((toScore - fromScore) * (raw - fromRaw)) / (toRaw - fromRaw);
    [fromRaw, fromScore] = [toRaw, toScore];
  }
  throw new RangeError('a model gave a score that is no probability');
}
