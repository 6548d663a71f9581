import type { Span } from '@sallyport/detection/text';

import type { Detector } from './candidate';

/** An organization's custom detector. It gets each text as written and as normalised, at every layer of decoding. */
export interface Finder {
  /** Overlapping spans become one hit if they are reported with the same `detector` object. */
  find(text: string, report: (detector: Detector, span: Span) => void): void;
  /**
   * The offset from which appended text could still add or change a hit. A finder without it never holds back a stream.
   */
  unfinishedFrom?(text: string, isWatched: (detector: Detector) => boolean): number;
}
