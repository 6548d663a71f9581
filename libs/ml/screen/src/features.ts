import { describeUnit, Role } from './characters';

const WORD_BITS = 18;
const LETTER_BITS = 16;
/** Features of words are hashed into the buckets below this one, and runs of letters into the rest. */
export const FIRST_LETTER_BUCKET = 2 ** WORD_BITS;
export const BUCKETS = FIRST_LETTER_BUCKET + 2 ** LETTER_BITS;

/** A phrase that has no punctuation ends after this many features, which is about 20 words. */
const MAX_PHRASE = 220;
/** In pairs and triples, a word is known by this many of its first letters, so that its endings do not matter. */
const STEM_LENGTH = 5;
/** A longer run of letters is split, so that an encoded blob has phrases too. */
const MAX_WORD = 40;

const Salt = { Word: 1, Pair: 2, Near: 3, Triple: 4, First: 5, FirstPair: 6, Number: 7 } as const;
const APOSTROPHE = 0x27;
const QUOTE = 0x22;
const COMMA = 0x2c;
const SPACE = 0x20;

/** The open phrase's features. Its last token may take it past the limit. */
const phraseBuffer = new Int32Array(MAX_PHRASE + MAX_WORD + 8);
/** For the low bits of a bucket, where in `phraseBuffer` such a bucket was last kept. */
const keptAt = new Uint16Array(1024);

export interface FeatureSink {
  /** The phrase's features are the first `count` of `buckets`, which the next phrase overwrites. */
  phrase(start: number, end: number, buckets: Int32Array, count: number): void;
}

/**
 * Splits a text into phrases (sentences, lines and table cells) and gives the sink the hashed features of each, in one
 * pass that allocates nothing. The trainer and the scanner both call this, so they cannot disagree on a feature.
 *
 * The features are words, pairs and triples of words, pairs with a gap of one or two words, a phrase's opening, and
 * every five letters in a row. The letters run on across spaces, which catches words that are joined or spelt out.
 */
export function readFeatures(text: string, sink: FeatureSink): void {
  const buckets = phraseBuffer;
  // The stems of the last three tokens, newest first, and the last five letters.
  let stem1 = 0;
  let stem2 = 0;
  let stem3 = 0;
  let letters = 0;
  // Where the open phrase starts, and how many features and tokens it has.
  let start = 0;
  let count = 0;
  let tokens = 0;
  for (let at = 0; at < text.length;) {
    const tokenStart = at;
    const unit = text.charCodeAt(at);
    let described = describeUnit(unit);
    const role = described >> 16;
    let word = described & 0xffff;
    let stem = word;
    let endsPhrase = false;

    if (role <= Role.Digit) {
      let length = 0;
      let hasLetter = false;
      word = 0;
      for (;;) {
        const folded = described & 0xffff;
        word = mix(word, folded);
        if ((length += 1) <= STEM_LENGTH) stem = word;
        if ((hasLetter ||= described >> 16 === Role.Letter)) {
          letters = ((letters << 6) + folded) & 0x3fffffff;
          buckets[count++] = FIRST_LETTER_BUCKET + (Math.imul(letters, 0x9e3779b1) >>> (32 - LETTER_BITS));
        }
        if ((at += 1) === text.length || length === MAX_WORD) break;
        if (text.charCodeAt(at) === APOSTROPHE && at + 1 < text.length && roleAt(text, at + 1) === Role.Letter) at += 1;
        described = describeUnit(text.charCodeAt(at));
        if (described >> 16 > Role.Digit) break;
      }
      if (!hasLetter) word = stem = Salt.Number;
    } else {
      at += 1;
      if (role === Role.Space) continue;
      if (role === Role.Stop && at < text.length && roleAt(text, at) <= Role.Digit) continue;
      // A mark that is repeated is one token.
      while (at < text.length && text.charCodeAt(at) === unit) at += 1;
      if (unit < SPACE) {
        // A line break ends a phrase but is no token, so that wrapping a text changes none of its pairs.
        if (tokens > 0) sink.phrase(start, tokenStart, buckets, withoutRepeats(count));
        count = tokens = 0;
        continue;
      }
      if (unit === APOSTROPHE) word = stem = QUOTE;
      // A comma after a quotation mark ends a value in JSON or CSV.
      endsPhrase = role !== Role.Single || (unit === COMMA && stem1 === QUOTE);
    }

    buckets[count++] = bucketOf(Salt.Word, word, 0);
    buckets[count++] = bucketOf(Salt.Pair, stem1, stem);
    buckets[count++] = bucketOf(Salt.Near, stem2, stem);
    buckets[count++] = bucketOf(Salt.Near, stem3, stem);
    buckets[count++] = bucketOf(Salt.Triple, mix(stem2, stem1), stem);
    if (tokens === 0) start = tokenStart;
    // The opening of a phrase tells an order or a question from a statement. A quotation mark may come before it.
    if (tokens === 0 || (tokens === 1 && stem1 === QUOTE)) {
      buckets[count++] = bucketOf(Salt.First, word, 0);
      buckets[count++] = bucketOf(Salt.First, word, unit);
    } else if (tokens === 1) {
      buckets[count++] = bucketOf(Salt.FirstPair, stem1, stem);
    }
    stem3 = stem2;
    stem2 = stem1;
    stem1 = stem;
    tokens += 1;
    if (!endsPhrase && count < MAX_PHRASE) continue;
    count = withoutRepeats(count);
    // A phrase that only repeats itself goes on, or its repeats would count again in the next one.
    if (!endsPhrase && count < MAX_PHRASE / 4) continue;
    sink.phrase(start, at, buckets, count);
    count = tokens = 0;
  }
  if (tokens > 0) sink.phrase(start, text.length, buckets, withoutRepeats(count));
}

/**
 * Drops the open phrase's repeated features, and returns how many are left. Otherwise a row of one letter or word would
 * multiply a weight that means nothing into a high score.
 */
function withoutRepeats(count: number): number {
  const buckets = phraseBuffer;
  let kept = 0;
  for (let index = 0; index < count; index += 1) {
    const bucket = buckets[index] ?? 0;
    const earlier = keptAt[bucket & 1023] ?? 0;
    if (earlier < kept && buckets[earlier] === bucket) continue;
    keptAt[bucket & 1023] = kept;
    buckets[kept++] = bucket;
  }
  return kept;
}

function roleAt(text: string, at: number): number {
  return describeUnit(text.charCodeAt(at)) >> 16;
}

function mix(hash: number, value: number): number {
  const product = Math.imul(hash ^ value, 0x85ebca6b);
  return product ^ (product >>> 15);
}

function bucketOf(salt: number, first: number, second: number): number {
  return Math.imul(mix(mix(salt << 20, first), second), 0x9e3779b1) >>> (32 - WORD_BITS);
}
