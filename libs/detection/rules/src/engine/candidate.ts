import type { Span } from '@sallyport/detection/text';

import type { Rule } from '../rule';

/** What a hit says about the rule behind it. */
export type Detector = Pick<Rule, 'name' | 'type' | 'category' | 'extent' | 'yieldsTo'>;

/** A hit on its way out through the layers of decoding. */
export interface Candidate extends Span {
  readonly detector: Detector;
  confidence: number;
  ambiguous: boolean;
  /** On the allow list. It is kept until the end, so that a vaguer rule does not report the same value instead. */
  allowed: boolean;
}

/** What was found in one text. */
export interface Reading {
  candidates: Candidate[];
  /** Nothing that follows the text can add or change a candidate that starts before this. */
  open: number;
}

export function byPosition(a: Span, b: Span): number {
  return a.start - b.start || b.end - a.end;
}
