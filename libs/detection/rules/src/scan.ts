import type { Category } from '@sallyport/contracts/proto';
import { Paragraphs } from '@sallyport/detection/text';

import { withoutRepeatedCanaries } from './canary/canaries';
import { byPosition, type Candidate } from './engine/candidate';
import { holdBackFor, type Watch } from './engine/hold-back';
import { type Decoded, LayerScanner, type LayerScannerOptions } from './engine/layer-scanner';
import { mergeOverlapping, offsetOutside, withoutRepeatedValues, withoutYielding } from './engine/overlaps';

export interface Hit {
  rule: string;
  type: string;
  category: Category;
  confidence: number;
  /** UTF-16 offsets into the text as it was sent. */
  start: number;
  end: number;
  /** Whether the hit is too weak to be a finding until tier 3 has confirmed it. */
  ambiguous: boolean;
}

export interface ScanOptions extends LayerScannerOptions {
  /** Set when more text may follow. Only hits that start before `settled` are then reported. */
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

const NO_HOLD_BACK = { watched: undefined, reachesBack: false };

/** Runs the tier 1 rules on one text, in time that is linear in its length. */
export function scanText(text: string, options: ScanOptions): ScanResult {
  const { watched, reachesBack } = options.unfinished ? holdBackFor(options) : NO_HOLD_BACK;
  const matches = new LayerScanner(options).scan(text, 0, watched);

  let paragraphs: Paragraphs | undefined;
  const paragraphsOfText = (): Paragraphs => (paragraphs ??= new Paragraphs(text));
  const widen = (candidate: Candidate): Candidate =>
    candidate.detector.extent === 'paragraph' ? { ...candidate, ...paragraphsOfText().widen(candidate) } : candidate;

  let settled = text.length;
  if (watched) {
    const pendingFrom = reachesBack ? paragraphsOfText().sentenceStart(matches.pendingFrom) : matches.pendingFrom;
    const holding = matches.candidates.concat(matches.hidden).filter(({ detector }) => watched(detector));
    // A hit that reaches the end of the text may still grow, since its paragraph has not ended.
    const spans = holding.map(widen).map(({ start, end }) => ({ start, end: end === text.length ? Infinity : end }));
    settled = offsetOutside(spans, pendingFrom);
  }

  const found = withoutYielding(matches.candidates).concat(matches.hidden);
  const merged = withoutRepeatedCanaries(mergeOverlapping(found.filter(({ allowed }) => !allowed).map(widen)));
  return {
    hits: withoutRepeatedValues(merged)
      .filter(({ start }) => start < settled)
      .map(hitOf)
      .sort((a, b) => byPosition(a, b) || (a.rule < b.rule ? -1 : 1)),
    settled,
    decoded: distinct(matches.decoded),
  };
}

function hitOf({ detector: { name, type, category }, confidence, start, end, ambiguous }: Candidate): Hit {
  return { rule: name, type, category, confidence, start, end, ambiguous };
}

/** Removes duplicates: a run is decoded once as written, and again if the text around it has escapes. */
function distinct(decoded: Decoded[]): Decoded[] {
  return decoded.sort(byPosition).filter((each, index) => {
    const previous = decoded[index - 1];
    return previous?.start !== each.start || previous.text !== each.text;
  });
}
