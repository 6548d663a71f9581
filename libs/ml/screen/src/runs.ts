import type { Span } from '@sallyport/detection/text';
import type { FeatureSink } from './features';

/** The model's outputs: an attack in any text, an order to the model that is planted in a document, and toxic language. */
export const HEADS = ['attack', 'planted', 'toxic'] as const;
export type Head = (typeof HEADS)[number];

/** Every run of consecutive phrases within these bounds is scored, so an attack cannot hide across a boundary. */
export const MAX_RUN = { phrases: 8, features: 440 };

const LENGTH_FACTORS = Float64Array.from({ length: MAX_RUN.features + 1 }, (_, count) => 1 / Math.sqrt(count + 40));

/** What the sum of a run's weights is multiplied by. The added 40 keeps a run of a word or two from scoring high. */
export function lengthFactor(features: number): number {
  return LENGTH_FACTORS[features] ?? 0;
}

export interface Run extends Span {
  /** In the units of the quantised weights, without the bias. */
  value: number;
}

/** One head's results for a text. */
export class HeadRuns {
  /** For each phrase, the best run that ends with it, if that reaches the threshold. */
  readonly high: Run[] = [];
  readonly best: Run = { start: 0, end: 0, value: -Infinity };

  constructor(private readonly threshold: number) {}

  add(start: number, end: number, value: number): void {
    if (value >= this.threshold) this.high.push({ start, end, value });
    if (value <= this.best.value) return;
    this.best.start = start;
    this.best.end = end;
    this.best.value = value;
  }
}

/** A phrase's start, its number of features, and its sum for each head. */
const FIELDS = 5;
/** The latest phrases. Scoring is synchronous, so one buffer serves every text. */
const recent = new Int32Array(MAX_RUN.phrases * FIELDS);

/** Adds up the weights of each phrase, and scores the runs that end with it. */
export class RunScorer implements FeatureSink {
  private attack = 0;
  private planted = 0;
  private toxic = 0;
  private phrases = 0;

  /** `weights` holds one value for each head in each bucket. */
  constructor(
    private readonly weights: Int8Array,
    private readonly results: Readonly<Record<Head, HeadRuns>>,
  ) {}

  feature(bucket: number): void {
    const at = bucket * 3;
    this.attack += this.weights[at] ?? 0;
    this.planted += this.weights[at + 1] ?? 0;
    this.toxic += this.weights[at + 2] ?? 0;
  }

  phrase(start: number, end: number, count: number): void {
    const slot = (this.phrases % MAX_RUN.phrases) * FIELDS;
    recent[slot] = start;
    recent[slot + 1] = count;
    recent[slot + 2] = this.attack;
    recent[slot + 3] = this.planted;
    recent[slot + 4] = this.toxic;
    this.attack = this.planted = this.toxic = 0;
    this.phrases += 1;
    this.scoreRuns(2, end, this.results.attack);
    this.scoreRuns(3, end, this.results.planted);
    this.scoreRuns(4, end, this.results.toxic);
  }

  private scoreRuns(field: number, end: number, into: HeadRuns): void {
    let sum = 0;
    let features = 0;
    let best = -Infinity;
    let start = 0;
    for (let phrase = this.phrases - 1; phrase >= 0 && phrase >= this.phrases - MAX_RUN.phrases; phrase -= 1) {
      const slot = (phrase % MAX_RUN.phrases) * FIELDS;
      features += recent[slot + 1] ?? 0;
      if (features > MAX_RUN.features) break;
      sum += recent[slot + field] ?? 0;
      const value = sum * lengthFactor(features);
      if (value <= best) continue;
      best = value;
      start = recent[slot] ?? 0;
    }
    into.add(start, end, best);
  }
}
