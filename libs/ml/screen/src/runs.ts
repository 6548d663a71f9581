import type { Span } from '@sallyport/detection/text';
import type { FeatureSink } from './features';

/** The model's outputs: an attack in any text, an order to the model that is planted in a document, and toxic language. */
export const HEADS = ['attack', 'planted', 'toxic'] as const;
export type Head = (typeof HEADS)[number];

/** Every run of consecutive phrases within these bounds is scored, so an attack cannot hide across a boundary. */
export const MAX_RUN = { phrases: 8, features: 440 };

/**
 * What the sum of a run's weights is multiplied by, for each number of features. An injection is spread over many words,
 * so its evidence is weighed against its length. The added 40 keeps a run of a word or two from scoring high.
 */
export const LENGTH_FACTORS = Float64Array.from(
  { length: MAX_RUN.features + 1 },
  (_, size) => 1 / Math.sqrt(size + 40),
);

/**
 * Toxicity is scored on every stretch of this many features inside a phrase, which is three or four words. So a slur
 * counts as much in a long sentence as in a short one.
 */
export const TOXIC_STRETCH = { features: 32, factor: 1 / 6 };

export interface Run extends Span {
  /** In the units of the quantised weights, without the bias. */
  value: number;
}

/** One head's results for a text. */
export class HeadRuns {
  /** The runs that reach the threshold, without those that only trail on from a better one. */
  readonly high: Run[] = [];
  /** Where the last of them ends. */
  highEnd = 0;
  readonly best: Run = { start: 0, end: 0, value: -Infinity };

  constructor(private readonly threshold: number) {}

  /** Takes a run, unless it is under the threshold or overlaps the last high run without beating it. */
  addHigh(start: number, end: number, value: number): void {
    if (value < this.threshold || (start < this.highEnd && value <= (this.high.at(-1)?.value ?? 0))) return;
    this.high.push({ start, end, value });
    this.highEnd = end;
  }

  addBest(start: number, end: number, value: number): void {
    if (value <= this.best.value) return;
    this.best.start = start;
    this.best.end = end;
    this.best.value = value;
  }
}

/** A phrase's start, its number of features, and its sums for `attack` and `planted`. */
const FIELDS = 4;
/** The latest phrases, in a ring. Scoring is synchronous, so one buffer serves every text. */
const recentPhrases = new Int32Array(MAX_RUN.phrases * FIELDS);
/** For each offset into the open phrase's features, the sum of the toxic weights before it. */
const toxicSums = new Int32Array(MAX_RUN.features + 1);

/** The highest sum of a stretch of toxic weights, in a phrase with `count` features. */
function mostToxic(count: number): number {
  const sums = toxicSums;
  const size = Math.min(count, TOXIC_STRETCH.features);
  let most = sums[size] ?? 0;
  for (let end = size + 1; end <= count; end += 1) most = Math.max(most, (sums[end] ?? 0) - (sums[end - size] ?? 0));
  return most;
}

/**
 * Empties the earlier copies of a phrase in the ring, so that a repeated line, as in a log, does not add up to an attack.
 * Phrases with the same size and sums are all but certainly the same.
 */
function forgetCopies(count: number, attack: number, planted: number): void {
  const recent = recentPhrases;
  for (let slot = 0; slot < recent.length; slot += FIELDS) {
    if (recent[slot + 2] === attack && recent[slot + 3] === planted && recent[slot + 1] === count)
      recent.fill(0, slot + 1, slot + FIELDS);
  }
}

/** Adds up the weights of each phrase, and scores the runs that end with it. */
export class RunScorer implements FeatureSink {
  /** Where the newest phrase is in the ring, and how many the ring holds. */
  private newest = 0;
  private held = 0;

  /** `weights` holds one value for each head in each bucket. */
  constructor(
    private readonly weights: Int8Array,
    private readonly results: Readonly<Record<Head, HeadRuns>>,
  ) {}

  phrase(start: number, end: number, buckets: Int32Array, count: number): void {
    const { weights } = this;
    let attack = 0;
    let planted = 0;
    let toxic = 0;
    const sums = toxicSums;
    // Most of these weights are not in the cache. With no branch on their values, the processor fetches many at once.
    for (let index = 0; index < count; index += 1) {
      const at = (buckets[index] ?? 0) * 3;
      attack += weights[at] ?? 0;
      planted += weights[at + 1] ?? 0;
      sums[index + 1] = toxic += weights[at + 2] ?? 0;
    }
    const toxicValue = mostToxic(count) * TOXIC_STRETCH.factor;
    this.results.toxic.addBest(start, end, toxicValue);
    this.results.toxic.addHigh(start, end, toxicValue);

    forgetCopies(count, attack, planted);
    const slot = (this.newest = this.newest + FIELDS === recentPhrases.length ? 0 : this.newest + FIELDS);
    this.held = Math.min(this.held + 1, MAX_RUN.phrases);
    recentPhrases[slot] = start;
    recentPhrases[slot + 1] = count;
    recentPhrases[slot + 2] = attack;
    recentPhrases[slot + 3] = planted;
    this.scoreRuns(2, end, this.results.attack);
    this.scoreRuns(3, end, this.results.planted);
  }

  private scoreRuns(field: number, end: number, into: HeadRuns): void {
    const recent = recentPhrases;
    const factors = LENGTH_FACTORS;
    let sum = 0;
    let features = 0;
    let best = -Infinity;
    let start = 0;
    // The best of the runs that lie wholly after the last high one. It is a second attack, if it is high too.
    let bestApart = -Infinity;
    let startApart = 0;
    for (let left = this.held, slot = this.newest; left > 0; left -= 1, slot = (slot || recent.length) - FIELDS) {
      features += recent[slot + 1] ?? 0;
      if (features >= factors.length) break;
      sum += recent[slot + field] ?? 0;
      const value = sum * (factors[features] ?? 0);
      if (value <= best) continue;
      best = value;
      start = recent[slot] ?? 0;
      if (start < into.highEnd) continue;
      bestApart = best;
      startApart = start;
    }
    into.addBest(start, end, best);
    into.addHigh(start, end, best);
    if (into.highEnd < end) into.addHigh(startApart, end, bestApart);
  }
}
