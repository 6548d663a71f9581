import type { Span } from '@sallyport/detection/text';

/** A text rewritten to undo a disguise, with a way to map spans back to the source. */
export interface Rendering {
  readonly text: string;
  toSource(span: Span): Span;
}

/** One way of comparing an output with a token. */
export interface Form {
  render(text: string): Rendering;
  /** The length of the shortest part of a rendered token that counts as a leak. */
  shortestLeak(token: string): number;
}

const SHORTEST_FRAGMENT = 8;
/** Once spaces are gone, a shorter token turns up by chance across the words of ordinary text. */
const SHORTEST_SQUEEZED_TOKEN = 6;
/** The same goes for a shorter part of a token that is all letters: `secret-ca` is in "secret cache". */
const SHORTEST_SQUEEZED_WORDS = 16;
const NEITHER_LETTER_NOR_DIGIT = /[^\p{L}\p{N}]/gu;

const caseInsensitive: Form = {
  render: (text) => ({ text: lowerCase(text), toSource: (span) => span }),
  shortestLeak: (token) => Math.min(token.length, halfOf(token)),
};

const lettersAndDigits: Form = {
  render(source) {
    const offsets = new Uint32Array(source.length);
    let kept = 0;
    let scan = 0;
    const keepUpTo = (end: number): void => {
      while (scan < end) offsets[kept++] = scan++;
    };
    const text = lowerCase(source).replace(NEITHER_LETTER_NOR_DIGIT, (gap: string, at: number) => {
      keepUpTo(at);
      scan += gap.length;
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

export const FORMS: readonly Form[] = [caseInsensitive, lettersAndDigits];

function halfOf(token: string): number {
  return Math.max(SHORTEST_FRAGMENT, Math.ceil(token.length / 2));
}

/** Lower-cases without moving offsets or depending on context: `İ` would grow longer, and sigma has a final form. */
function lowerCase(text: string): string {
  return text.replaceAll('İ', 'i').toLowerCase().replaceAll('ς', 'σ');
}
