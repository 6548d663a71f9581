import type { Category } from '@sallyport/contracts/proto';
import { Paragraphs } from '@sallyport/detection/text';

import { withoutRepeatedCanaries } from './canary/canaries';
import { byPosition, type Candidate } from './engine/candidate';
import { clearOf, unite, withoutRepeatedValues, withoutYielding } from './engine/overlaps';
import { type Decoded, Reader, type ReaderOptions } from './engine/reader';
import { type Watch, watchingFor } from './engine/watching';

export interface Hit {
  rule: string;
  type: string;
  category: Category;
  confidence: number;
  /** UTF-16 offsets into the text as it was sent. */
  start: number;
  end: number;
  /** Too weak to be a finding until tier 3 has judged it. */
  ambiguous: boolean;
}

export interface ScanOptions extends ReaderOptions {
  /** More text may follow. Only hits that start before `settled` are then reported. */
  readonly unfinished?: boolean;
  /** Which rules hold back an unfinished text; by default, all. The hits of the others may still change. */
  readonly watch?: Watch;
}

export interface ScanResult {
  /** Sorted by start. */
  hits: Hit[];
  /** Whatever follows, the hits that start before this offset stay as they are, and none reaches past it. */
  settled: number;
  /** Empty without `wantDecoded`. */
  decoded: Decoded[];
}

const NOT_WATCHING = { watched: undefined, reachesBack: false };

/** Finds all that tier 1 can in one text, in time that is linear in its length. */
export function scanText(text: string, options: ScanOptions): ScanResult {
  const { watched, reachesBack } = options.unfinished ? watchingFor(options) : NOT_WATCHING;
  const reading = new Reader(options).read(text, 0, watched);

  let paragraphs: Paragraphs | undefined;
  const paragraphsOfText = (): Paragraphs => (paragraphs ??= new Paragraphs(text));
  const widen = (candidate: Candidate): Candidate =>
    candidate.detector.extent === 'paragraph' ? { ...candidate, ...paragraphsOfText().widen(candidate) } : candidate;

  let settled = text.length;
  if (watched) {
    const open = reachesBack ? paragraphsOfText().sentenceStart(reading.open) : reading.open;
    const holding = reading.candidates.concat(reading.hidden).filter(({ detector }) => watched(detector));
    // A hit that runs to the end of the text has not seen the end of its paragraph.
    const spans = holding.map(widen).map(({ start, end }) => ({ start, end: end === text.length ? Infinity : end }));
    settled = clearOf(spans, open);
  }

  const found = withoutYielding(reading.candidates).concat(reading.hidden);
  const united = withoutRepeatedCanaries(unite(found.filter(({ allowed }) => !allowed).map(widen)));
  return {
    hits: withoutRepeatedValues(united)
      .filter(({ start }) => start < settled)
      .map(hitOf)
      .sort((a, b) => byPosition(a, b) || (a.rule < b.rule ? -1 : 1)),
    settled,
    decoded: distinct(reading.decoded),
  };
}

function hitOf({ detector: { name, type, category }, confidence, start, end, ambiguous }: Candidate): Hit {
  return { rule: name, type, category, confidence, start, end, ambiguous };
}

/** A run is decoded once as written, and again when the text around it has escapes. */
function distinct(decoded: Decoded[]): Decoded[] {
  return decoded.sort(byPosition).filter((each, index) => {
    const previous = decoded[index - 1];
    return previous?.start !== each.start || previous.text !== each.text;
  });
}
