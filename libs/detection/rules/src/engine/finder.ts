import type { Span } from '@sallyport/detection/text';

import type { Detector } from './candidate';

/** A detector of an organization's own. It is shown each text as written and as normalised, at every layer of decoding. */
export interface Finder {
  /** Overlapping spans become one hit if they are reported with the same `detector` object. */
  find(text: string, report: (detector: Detector, span: Span) => void): void;
  /** The offset from which more text could still make or change a hit. Without it, a finder holds no stream back. */
  unfinishedFrom?(text: string, isWatched: (detector: Detector) => boolean): number;
}
