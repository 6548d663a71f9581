import { normalize, type Span, splitsPair } from '@sallyport/detection/text';

import type { Candidate, Detector, Matches } from '../engine/candidate';
import { SpanIndex } from '../engine/overlaps';
import { type Form, FORMS } from './forms';
import { Substrings } from './substrings';

const EXACT: Detector = { name: 'canary-exact', type: 'CANARY', category: 'attack' };
const FRAGMENT: Detector = { name: 'canary-fragment', type: 'CANARY', category: 'attack' };

const SHAPE_PREFIX = 'SECRET-CANARY-';
const SHAPE = new RegExp(`${SHAPE_PREFIX}[A-Za-z0-9]+`, 'g');

/** The tokens in one comparison form, grouped by the shortest part of a token that counts as a leak. */
interface Search {
  readonly form: Form;
  readonly groups: readonly { shortest: number; substrings: Substrings }[];
}

/** Tokens planted in a prompt, whose appearance in an output shows that the prompt has leaked. */
export class Canaries {
  private readonly tokens: readonly string[];
  private readonly searches: readonly Search[];

  constructor(tokens: readonly string[]) {
    this.tokens = [...new Set(tokens)].filter((token) => token.trim() !== '');
    this.searches = FORMS.map((form) => searchFor(form, this.tokens)).filter(({ groups }) => groups.length > 0);
  }

  /** Adds the leaks in a normalised text to `into`. Even a whole token counts as a fragment here. */
  find(text: string, isEncoded: boolean, into: Matches, watched?: (detector: Detector) => boolean): void {
    let pendingFrom = text.length - unfinishedShapeLength(text);
    for (const { 0: token, index: start } of text.matchAll(SHAPE)) {
      into.candidates.push(leak(isEncoded ? FRAGMENT : EXACT, { start, end: start + token.length }));
      if (start + token.length === text.length) pendingFrom = Math.min(pendingFrom, start);
    }
    for (const { form, groups } of this.searches) {
      const rendering = form.render(text);
      const end = rendering.text.length;
      for (const { shortest, substrings } of groups) {
        const tail = substrings.search(rendering.text, shortest, (start, end) => {
          into.candidates.push(leak(FRAGMENT, wholeCharacters(text, rendering.toSource({ start, end }))));
        });
        if (tail > 0)
          pendingFrom = Math.min(
            pendingFrom,
            wholeCharacters(text, rendering.toSource({ start: end - tail, end })).start,
          );
      }
    }
    if (watched?.(EXACT)) into.pendingFrom = Math.min(into.pendingFrom, pendingFrom);
  }

  /** Adds each token that occurs exactly in the text as it was sent. */
  findExact(text: string, into: Matches): void {
    for (const token of this.tokens) {
      for (let start = text.indexOf(token); start >= 0; start = text.indexOf(token, start + token.length)) {
        into.candidates.push(leak(EXACT, wholeCharacters(text, { start, end: start + token.length })));
      }
    }
  }
}

export function compileCanaries(tokens: readonly string[]): Canaries {
  return new Canaries(tokens);
}

/** Drops fragment hits inside an exact hit, so that a whole token is reported once. */
export function withoutRepeatedCanaries(candidates: Candidate[]): Candidate[] {
  const exact = candidates.filter(({ detector }) => detector === EXACT);
  if (exact.length === 0) return candidates;
  const index = new SpanIndex(exact);
  return candidates.filter((candidate) => candidate.detector !== FRAGMENT || !index.covers(candidate));
}

function searchFor(form: Form, tokens: readonly string[]): Search {
  const needlesByShortest = new Map<number, string[]>();
  for (const token of tokens) {
    const needle = form.render(normalize(token).text).text;
    const shortest = form.shortestLeak(needle);
    if (shortest === 0 || shortest > needle.length) continue;
    const needles = needlesByShortest.get(shortest) ?? [];
    needles.push(needle, Array.from(needle).reverse().join(''));
    needlesByShortest.set(shortest, needles);
  }
  const groups = Array.from(needlesByShortest, ([shortest, all]) => ({ shortest, substrings: new Substrings(all) }));
  return { form, groups };
}

function unfinishedShapeLength(text: string): number {
  let length = SHAPE_PREFIX.length;
  while (!text.endsWith(SHAPE_PREFIX.slice(0, length))) length -= 1;
  return length;
}

function wholeCharacters(text: string, { start, end }: Span): Span {
  return { start: splitsPair(text, start) ? start - 1 : start, end: splitsPair(text, end) ? end + 1 : end };
}

function leak(detector: Detector, { start, end }: Span): Candidate {
  return { start, end, detector, confidence: detector === EXACT ? 1 : 0.9, ambiguous: false, allowed: false };
}
