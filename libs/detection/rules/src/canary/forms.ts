import type { Span } from '@sallyport/detection/text';

/** A text in a form that hides some disguise, with the way back. */
export interface Rendering {
  readonly text: string;
  toSource(span: Span): Span;
}

/** One way of comparing an output with a token. */
export interface Form {
  render(text: string): Rendering;
  /** How much of a rendered token is a leak. */
  shortestLeak(token: string): number;
}

const SHORTEST_FRAGMENT = 8;
/** Once spaces are gone, a shorter token turns up by chance across the words of ordinary text. */
const SHORTEST_SQUEEZED_TOKEN = 6;
/** The same goes for a shorter part of a token that is all letters: `secret-ca` is in "secret cache". */
const SHORTEST_SQUEEZED_WORDS = 16;
const NEITHER_LETTER_NOR_DIGIT = /[^\p{L}\p{N}]/gu;

const recased: Form = {
  render: (text) => ({ text: lowerCase(text), toSource: (span) => span }),
  shortestLeak: (token) => Math.min(token.length, halfOf(token)),
};

const squeezed: Form = {
  render(source) {
    const offsets = new Uint32Array(source.length);
    let kept = 0;
    let read = 0;
    const keepUpTo = (end: number): void => {
      while (read < end) offsets[kept++] = read++;
    };
    const text = lowerCase(source).replace(NEITHER_LETTER_NOR_DIGIT, (gap: string, at: number) => {
      keepUpTo(at);
      read += gap.length;
      return '';
    });
    keepUpTo(source.length);
    return { text, toSource: ({ start, end }) => ({ start: offsets[start] ?? 0, end: (offsets[end - 1] ?? 0) + 1 }) };
  },
  shortestLeak(token) {
    if (token.length < SHORTEST_SQUEEZED_TOKEN) return Infinity;
    const longestWord = token.split(/\d/).reduce((longest, word) => Math.max(longest, word.length), 0);
    return Math.min(token.length, Math.max(halfOf(token), Math.min(longestWord + 1, SHORTEST_SQUEEZED_WORDS)));
  },
};

export const FORMS: readonly Form[] = [recased, squeezed];

function halfOf(token: string): number {
  return Math.max(SHORTEST_FRAGMENT, Math.ceil(token.length / 2));
}

/** Without the two special cases: a dotted capital I grows longer, and a sigma depends on what follows it. */
function lowerCase(text: string): string {
  return text.replaceAll('İ', 'i').toLowerCase().replaceAll('ς', 'σ');
}
