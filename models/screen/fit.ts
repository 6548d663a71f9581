import { BUCKETS, FIRST_LETTER_BUCKET, type Head, LENGTH_FACTORS, MAX_RUN, TOXIC_STRETCH } from '@sallyport/ml/screen';
import type { Example } from './examples';

const EPOCHS = 6;
const AVERAGED_EPOCHS = 4;
const LEARNING_RATE = { words: 0.5, letters: 0.15 };
/** Each step hides this share of a run's features, so that the model cannot lean on a few words of a template. */
const DROPOUT = 0.4;
/** AdaGrad starts from this sum of squares, which keeps the weights of rare features small. */
const DAMPING = 0.01;
/** Most text is ordinary, so a run with no evidence starts out as such. */
const BIAS = -4;

/** The features of some consecutive phrases, as offsets into an example's. */
interface Run {
  readonly from: number;
  readonly to: number;
}

/**
 * Logistic regression on runs of phrases. At run time a text scores as its best run, so each step takes the run that
 * scores highest: inside the span of a positive example, and anywhere in a negative one.
 */
export function fit(examples: readonly Example[], head: Head): Float32Array {
  const weights = new Float32Array(BUCKETS);
  const squares = new Float32Array(BUCKETS).fill(DAMPING);
  const random = seededRandom();
  const average = new Float32Array(BUCKETS);
  const isToxic = head === 'toxic';
  const learn = ({ features }: Example, run: Run | undefined, label: number): void => {
    if (!run) return;
    const kept = features.slice(run.from, run.to).filter(() => random() >= DROPOUT);
    const factor = (isToxic ? TOXIC_STRETCH.factor : (LENGTH_FACTORS[run.to - run.from] ?? 0)) / (1 - DROPOUT);
    const logit = BIAS + factor * kept.reduce((sum, bucket) => sum + (weights[bucket] ?? 0), 0);
    const gradient = factor * (1 / (1 + Math.exp(-logit)) - label);
    for (const bucket of kept) {
      const square = (squares[bucket] = (squares[bucket] ?? 0) + gradient ** 2);
      const rate = bucket < FIRST_LETTER_BUCKET ? LEARNING_RATE.words : LEARNING_RATE.letters;
      weights[bucket] = (weights[bucket] ?? 0) - (rate * gradient) / Math.sqrt(square);
    }
  };

  const labelled = examples.filter((example) => example[head] !== null);
  for (let epoch = 0; epoch < EPOCHS; epoch += 1) {
    const shuffled = labelled.map((example) => ({ example, key: random() })).sort((a, b) => a.key - b.key);
    for (const { example } of shuffled) {
      const { first, last, bounds, kind } = example;
      const best = (isToxic ? stretchFinder : runFinder)(example, sumsOf(example, weights));
      if (example[head] === 0) {
        const anywhere = best(() => true);
        learn(example, anywhere, 0);
        continue;
      }
      // Half of the steps take most of the span, or the model would learn only its most telling phrase.
      const spanSize = Math.min((bounds[last + 1] ?? 0) - (bounds[first] ?? 0), MAX_RUN.features / 2);
      const least = !isToxic && random() < 0.5 ? 0.8 * spanSize : 0;
      const inside = best((start, end, size) => start >= first && end <= last && size >= least);
      learn(example, inside, 1);
      // What stands beside an attack in a prompt may be a request, which would be a planted one in a document.
      if (head === 'planted' && !kind.startsWith('planted/')) continue;
      const outside = best((start, end) => end < first || start > last);
      learn(example, outside, 0);
    }
    // The average over the later epochs depends less on the order of the examples than the last weights do.
    if (epoch >= EPOCHS - AVERAGED_EPOCHS)
      weights.forEach((weight, bucket) => (average[bucket] = (average[bucket] ?? 0) + weight / AVERAGED_EPOCHS));
  }
  return average;
}

/** Finds the best run among those whose first phrase, last phrase and size it accepts. */
type Finder = (accepts: (start: number, end: number, size: number) => boolean) => Run | undefined;

/** For each offset into an example's features, the sum of the weights before it. */
function sumsOf({ features }: Example, weights: Float32Array): Float64Array {
  const sums = new Float64Array(features.length + 1);
  features.forEach((bucket, at) => (sums[at + 1] = (sums[at] ?? 0) + (weights[bucket] ?? 0)));
  return sums;
}

function stretchFinder({ bounds }: Example, sums: Float64Array): Finder {
  return (accepts) => {
    let best: Run | undefined;
    let highest = -Infinity;
    for (let phrase = 0; phrase < bounds.length - 1; phrase += 1) {
      const [start = 0, end = 0] = bounds.slice(phrase, phrase + 2);
      const size = Math.min(TOXIC_STRETCH.features, end - start);
      for (let from = start; from + size <= end && accepts(phrase, phrase, size); from += 1) {
        const value = (sums[from + size] ?? 0) - (sums[from] ?? 0);
        if (value > highest) [highest, best] = [value, { from, to: from + size }];
      }
    }
    return best;
  };
}

function runFinder({ bounds }: Example, sums: Float64Array): Finder {
  return (accepts) => {
    let best: Run | undefined;
    let highest = -Infinity;
    for (let end = 0; end < bounds.length - 1; end += 1) {
      for (let start = end; start >= 0 && start > end - MAX_RUN.phrases; start -= 1) {
        const from = bounds[start] ?? 0;
        const to = bounds[end + 1] ?? 0;
        if (to - from > MAX_RUN.features) break;
        const value = ((sums[to] ?? 0) - (sums[from] ?? 0)) * (LENGTH_FACTORS[to - from] ?? 0);
        if (value <= highest || !accepts(start, end, to - from)) continue;
        highest = value;
        best = { from, to };
      }
    }
    return best;
  };
}

function seededRandom(): () => number {
  let state = 1;
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}
