import type { Span } from '@sallyport/detection/text';

import type { Rule } from '../rule';

/** The fields of a rule that a hit carries with it. */
export type Detector = Pick<Rule, 'name' | 'type' | 'category' | 'extent' | 'yieldsTo'>;

/** A possible hit, before overlaps and the allow list are resolved. */
export interface Candidate extends Span {
  readonly detector: Detector;
  confidence: number;
  ambiguous: boolean;
  /**
   * Whether the value is on the allow list. Such a candidate is kept until the end, so that a less specific rule does
   * not report the same value instead.
   */
  allowed: boolean;
}

/** The matches found in one text. */
export interface Matches {
  candidates: Candidate[];
  /** No text that is appended later can add or change a candidate that starts before this offset. */
  pendingFrom: number;
}

export function byPosition(a: Span, b: Span): number {
  return a.start - b.start || b.end - a.end;
}
