// These scans run on whole request bodies, and on JSON that is unfinished. They are hand-written because jsonc-parser's
// scanner decodes every string that it passes: on a 4 MiB text, it takes 22 times as long as searching for the quote.
import type { Span } from '@sallyport/detection/text';

/** The inside of a string, or a bare token: a number, a literal, or any word in text that is not quite JSON. */
export interface Scalar extends Span {
  readonly quoted: boolean;
}

/** Every part of a JSON text except its punctuation and white space, in order. */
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

/**
 * Looks for the first brace, bracket, colon or comma outside strings that passes `test`, and tells whether there is one.
 * `depth` counts the objects and lists around it, including the one that it opens or closes.
 */
export function somePunctuation(json: string, test: (at: number, depth: number) => boolean): boolean {
  let depth = 0;
  for (let at = 0; at < json.length; at += 1) {
    switch (json[at]) {
      case '"':
        at = stringEnd(json, at);
        break;
      case '{':
      case '[':
        if (test(at, ++depth)) return true;
        break;
      case '}':
      case ']':
        if (test(at, depth--)) return true;
        break;
      case ':':
      case ',':
        if (test(at, depth)) return true;
    }
  }
  return false;
}

/** The offset of the quote that closes the string opened at `open`, or the text's length. */
function stringEnd(json: string, open: number): number {
  for (let at = json.indexOf('"', open + 1); at >= 0; at = json.indexOf('"', at + 1)) {
    if (!isEscaped(json, at)) return at;
  }
  return json.length;
}

export function isEscaped(json: string, at: number): boolean {
  let backslashes = 0;
  while (json[at - backslashes - 1] === '\\') backslashes += 1;
  return backslashes % 2 === 1;
}
