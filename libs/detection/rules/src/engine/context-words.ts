import type { Span } from '@sallyport/detection/text';

import type { Context } from '../rule';

const SHORT_WORD = /^[a-z]{2,4}$/;
const CAMEL_HUMP = /([a-z])([A-Z])/g;
/** A word counts as a value's label only if it is this close, with no other number between them. */
const LABEL_GAP = /^\D{0,20}$/;

/** Looks for a rule's context words around a value. */
export class ContextWords {
  private compiled?: RegExp;

  constructor(private readonly context: Context) {}

  areNear(text: string, span: Span): boolean {
    return this.precede(text, span) || this.follow(text, span);
  }

  /** Whether one of the words names the value, as in `Aadhaar no: ...`. */
  label(text: string, span: Span): boolean {
    if (this.context.labelsFromAfar) return this.precede(text, span);
    const window = this.windowBefore(text, span);
    return [window, window.replace(CAMEL_HUMP, '$1 $2')].some((before) =>
      Array.from(before.matchAll(this.words(1))).some(({ 0: word, index }) =>
        LABEL_GAP.test(before.slice(index + word.length)),
      ),
    );
  }

  /** Whether text that is appended later could still change whether the value has a context word near it. */
  mayYetFollow(text: string, span: Span): boolean {
    const { side, withinChars } = this.context;
    return side !== 'before' && text.length - span.end <= withinChars && !this.precede(text, span);
  }

  private precede(text: string, span: Span): boolean {
    return this.occurIn(this.windowBefore(text, span), 1);
  }

  private follow(text: string, { end }: Span): boolean {
    const { side, withinChars } = this.context;
    if (side === 'before') return false;
    const after = text.slice(end, end + withinChars + 1);
    // Drop a word that the window cuts off, since its first letters could look like a context word.
    return this.occurIn(after.length > withinChars ? after.replace(/[a-z]+$/i, '') : after, 0);
  }

  /** The window starts one character early, which shows whether it begins in the middle of a word. */
  private windowBefore(text: string, { start }: Span): string {
    const from = start - this.context.withinChars - 1;
    return from < 0 ? ` ${text.slice(0, start)}` : text.slice(from, start);
  }

  private occurIn(window: string, from: number): boolean {
    if (this.words(from).test(window)) return true;
    const parted = window.replace(CAMEL_HUMP, '$1 $2');
    return parted !== window && this.words(from).test(parted);
  }

  private words(from: number): RegExp {
    this.compiled ??= new RegExp(this.context.words.map(wholeWord).join('|'), 'gi');
    this.compiled.lastIndex = from;
    return this.compiled;
  }
}

/** A pattern that matches wherever one of the words could occur, in syntax that RE2 also accepts. */
export function anyWordSource({ words }: Context): string {
  return words.map((word) => (SHORT_WORD.test(word) ? endOfWord(word) : `(?i:${spellingsOf(word)})`)).join('|');
}

/** A short word is part of many others, so it counts only when it stands alone or starts a camel case segment. */
function endOfWord(word: string): string {
  return `(?:^|[^a-zA-Z])(?i:${word})(?:[^a-z]|$)|[a-z]${word.charAt(0).toUpperCase()}(?i:${word.slice(1)})`;
}

function spellingsOf(word: string): string {
  return word.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&').replaceAll(' ', '[ \\t\\n_-]?');
}

/**
 * Digits and underscores separate words here, as in `ssn_2`. Only Latin letters need a word boundary, since some
 * scripts have no spaces.
 */
function wholeWord(word: string): string {
  return `${/^[a-z]/i.test(word) ? '(?<![a-z])' : ''}${spellingsOf(word)}${/[a-z]$/i.test(word) ? '(?![a-z])' : ''}`;
}
