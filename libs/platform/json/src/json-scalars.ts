import type { Span } from '@sallyport/detection/text';
import { stringEnd } from './json-text';

/** The inside of a string, or a bare token: a number, a literal, or any word in text that is not quite JSON. */
export interface Scalar extends Span {
  readonly quoted: boolean;
}

/** All of a JSON text but its punctuation and white space, in order. */
export function* scalarsOf(json: string): Generator<Scalar> {
  const opening = /"|[^\s"{}[\],:]+/g;
  for (let match = opening.exec(json); match; match = opening.exec(json)) {
    if (match[0] !== '"') {
      yield { start: match.index, end: opening.lastIndex, quoted: false };
      continue;
    }
    const end = stringEnd(json, match.index);
    opening.lastIndex = end + 1;
    yield { start: match.index + 1, end, quoted: true };
  }
}
