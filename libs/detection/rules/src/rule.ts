import type { Category, Source } from '@sallyport/contracts/proto';

/**
 * A tier 1 detector, as data. The scanner derives the rest from it: the prefilter that decides whether it runs, and how
 * much of an unfinished stream it holds back.
 */
export interface Rule {
  /** Unique, in kebab case. */
  readonly name: string;
  /** The finding type, such as `SSN` or `PROMPT_INJECTION`. */
  readonly type: string;
  readonly category: Category;
  /** One sentence for the rule catalogue. */
  readonly description: string;

  /**
   * Runs on RE2, so it has no look-around or back-references, and `\b`, `\d`, `\s` and `\w` know ASCII only. The flags
   * `i`, `m`, `s` and `u` apply. A group named `value` narrows the finding to that part of the match, and
   * other alternatives may name theirs `value2` and so on.
   *
   * It reads normalised text: NFKC, with invisible characters dropped, and look-alike letters, digits, dashes, curly
   * quotes and spaces folded to ASCII. Letter case, accents and runs of white space are as they were written.
   *
   * Text that could still grow into a match is held back from a stream, so a gap should be bounded, and should stop at
   * the end of a sentence or line. Wide gaps such as `.{0,200}` also cost RE2 many states.
   */
  readonly pattern: RegExp;
  /** Set when the pattern matches a whole run of characters, so that a rejected match is not searched again. */
  readonly wholeRun?: true;
  /** `raw` reads the text as it was sent, neither normalised nor decoded. */
  readonly reads?: 'normalised' | 'raw';

  /**
   * Shortens a value that the pattern may have overrun: returns the length to keep, or 0 to reject it. What is left over
   * is searched again, so the pattern must bound the overrun.
   */
  readonly measure?: (value: string, before: string) => number;
  /** Rejects a value that cannot be what it looks like. `before` is the text that leads up to it, at most `LOOK_BEHIND` long. */
  readonly validate?: (value: string, before: string) => boolean;
  /**
   * A value that fails this check is not a hit, unless the rule has a `mistyped` confidence and the value is labelled.
   */
  readonly checksum?: (value: string) => boolean;
  /**
   * Replaces a negative look-behind. It must end in `$`, and is tested on the `LOOK_BEHIND` characters before the
   * value.
   */
  readonly notPrecededBy?: RegExp;
  /**
   * Replaces a negative look-ahead. It is tested right after the value, and must have a bounded length and RE2's
   * syntax.
   */
  readonly notFollowedBy?: RegExp;
  /** Rejects a value when this is found on either side of it. */
  readonly notNear?: { readonly pattern: RegExp; readonly withinChars: number };

  readonly confidence: Confidence;
  readonly context?: Context;
  /** Only a value in this layout has the `bare` confidence. Any other needs a context word. */
  readonly standsAlone?: RegExp;

  /** The default is `all`. */
  readonly sources?: Scope;
  /** `paragraph` widens the finding from the start of its sentence to the end of its paragraph. */
  readonly extent?: 'value' | 'paragraph';
  /** More specific types. A value that lies inside a finding of one of them is reported only as that finding. */
  readonly yieldsTo?: readonly string[];

  /** This is a function so that examples are built only for the tests and the catalogue. */
  readonly examples: () => Examples;
}

/** Whole words, in any letter case, that earn a value near them its `inContext` confidence. */
export interface Context {
  readonly words: readonly string[];
  readonly withinChars: number;
  /** Where the words may stand. The default is either side of the value. */
  readonly side?: 'before';
  /** A word anywhere before the value, within reach, counts as its label. */
  readonly labelsFromAfar?: true;
}

/** How much text before a value `measure`, `validate` and `notPrecededBy` see. */
export const LOOK_BEHIND = 64;

/** `validate` sees this much of a value. Its regexes backtrack, so their time must not grow with the text. */
export const LONGEST_VALIDATED = 1024;

/** A `bare` confidence under this makes a hit ambiguous, which leaves it to tier 3. */
export const AMBIGUOUS_BELOW = 0.5;

/** From 0 to 1, where 0 means no hit at all. */
export type Confidence =
  | number
  /**
   * `bare` applies with no context word nearby, `inContext` with one, and `mistyped` to a labelled value that fails the
   * checksum.
   */
  | { readonly bare: number; readonly inContext: number; readonly mistyped?: number }
  /** `document` applies in a tool result, tool description or attachment, and `user` in text from any other source. */
  | { readonly user: number; readonly document: number };

/** `untrusted` is every source but `system`; `documents` are tool results, tool descriptions and attachments. */
export type Scope = 'all' | 'untrusted' | 'documents';

/** One test runs these through the scanner, whole and cut at every position. Only the rule's own hits count. */
export interface Examples {
  readonly finds: readonly Found[];
  readonly ambiguous?: readonly Found[];
  readonly ignores: readonly Ignored[];
}

export interface Example {
  readonly text: string;
  /** The default is `user`, or `tool_result` for a rule that reads documents only. */
  readonly source?: Source;
}

export interface Found extends Example {
  /** The text of the rule's one hit, after any widening. The default is the whole text. */
  readonly match?: string;
}

export interface Ignored extends Example {
  readonly because: string;
}
