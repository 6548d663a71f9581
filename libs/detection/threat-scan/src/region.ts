import type { Span } from '@sallyport/detection/text';

/** A stretch of the content that lies in one of the places, and what a finding calls it. */
export interface Region extends Span {
  location: string;
}
