import type { Span } from '@sallyport/detection/text';

/** A span of the content that is hidden or encoded, and the `location` that a finding inside it reports. */
export interface Region extends Span {
  location: string;
}
