import type { Span } from '@sallyport/detection/text';

const BARE = /[^\s"{}[\],:]/;

export interface JsonCut {
  readonly offset: number;
  readonly inString: boolean;
}

/**
 * The last place, up to `limit`, where unfinished JSON can be cut and each side edited by itself: not inside an escape,
 * an edit, or a number, which an edit would put in quotes. The text may start in the middle of a string, where no JSON
 * library can begin to read.
 */
export function lastJsonCut(json: string, startsInString: boolean, limit: number, edits: readonly Span[]): JsonCut {
  let cut: JsonCut = { offset: 0, inString: startsInString };
  let [at, inString, edit] = [0, startsInString, 0];
  while (at < limit) {
    const character = json.charAt(at);
    if (character === '"') inString = !inString;
    at += inString && character === '\\' ? (json[at + 1] === 'u' ? 6 : 2) : 1;
    while ((edits[edit]?.end ?? Infinity) <= at) edit += 1;
    const inToken = !inString && BARE.test(character) && (at === json.length || BARE.test(json.charAt(at)));
    if (at <= limit && !inToken && (edits[edit]?.start ?? Infinity) >= at) cut = { offset: at, inString };
  }
  return cut;
}
