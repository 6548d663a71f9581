import { BUCKETS, readFeatures } from './features';
import { type Head, HeadRuns, HEADS, RunScorer } from './runs';

/** The values of a run at which a head's score reaches 0.5, 0.7 and 0.8. They must rise. */
export interface Thresholds {
  readonly flag: number;
  readonly sure: number;
  readonly block: number;
}

/** The contents of `models/screen.json`. */
export interface ScreenDescription {
  readonly version: string;
  readonly thresholds: Readonly<Record<Head, Thresholds>>;
}

/** A linear model over hashed features, with a weight of one byte for each bucket and head. */
export class ScreenModel {
  readonly version: string;
  private readonly weights: Int8Array;
  private readonly thresholds: ScreenDescription['thresholds'];

  constructor({ version, thresholds }: ScreenDescription, weights: Uint8Array) {
    if (weights.length !== BUCKETS * HEADS.length)
      throw new Error(`the screen's weights are ${weights.length} bytes, and should be ${BUCKETS * HEADS.length}`);
    this.version = version;
    this.thresholds = thresholds;
    this.weights = new Int8Array(weights.buffer, weights.byteOffset, weights.length);
  }

  /** Scores every run of a text that is in its readable form. */
  runsOf(text: string): Record<Head, HeadRuns> {
    const { attack, planted, toxic } = this.thresholds;
    const results = {
      attack: new HeadRuns(attack.flag),
      planted: new HeadRuns(planted.flag),
      toxic: new HeadRuns(toxic.flag),
    };
    readFeatures(text, new RunScorer(this.weights, results));
    return results;
  }

  /** A run's value on the product's scale. It is linear between the thresholds, falls quickly to 0 below them, and nears 1 above. */
  scoreOf(head: Head, value: number): number {
    const { flag, sure, block } = this.thresholds[head];
    if (value < flag) return 0.499 * (Math.max(0, value) / flag) ** 4;
    if (value < sure) return 0.5 + (0.2 * (value - flag)) / (sure - flag);
    if (value < block) return 0.7 + (0.099 * (value - sure)) / (block - sure);
    return 1 - 0.2 * Math.exp((block - value) / (block - flag));
  }
}
