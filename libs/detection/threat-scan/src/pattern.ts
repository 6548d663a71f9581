import type { SourceType } from '@sallyport/contracts/proto';
import type { Rule } from '@sallyport/detection/rules';

export { SOURCE_TYPES, type SourceType } from '@sallyport/contracts/proto';

/** What a tool is about to act on. A command or an address there is meant, and not merely described. */
export const ARGUMENTS: readonly SourceType[] = ['tool_args'];
/** The source types that are seldom documentation. */
export const REQUESTS: readonly SourceType[] = ['tool_args', 'text'];

export type Severity = 'low' | 'medium' | 'high';

/** The parts of a text that a person reading it would overlook. */
export type Place = 'hidden' | 'comment' | 'metadata' | 'link' | 'base64' | 'hex' | 'escapes' | 'layers';

/** How many UTF-16 units may lie between two hits that are near each other. */
export const NEAR = 200;

/** One way to recognise a pattern: a hit of any of the signs that meets every condition given. */
export interface Clue {
  readonly signs: readonly Rule[];
  /** The default is every source type. */
  readonly sources?: readonly SourceType[];
  readonly within?: Place;
  readonly near?: readonly Rule[];
  readonly awayFrom?: readonly Rule[];
  /** This many hits with different texts, each near the one before. */
  readonly times?: number;
  /** Picks a service's host out of the hit for `location`. It must not match what the writer chose, such as a subdomain. */
  readonly service?: RegExp;
}

export interface PatternSummary {
  readonly id: string;
  readonly severity: Severity;
  readonly description: string;
}

/** A bare string has the source type `text`. */
export type Example = string | readonly [content: string, sourceType: SourceType];

/** A kind of attack. The first clue that holds gives the finding its span and location. */
export interface ThreatPattern extends PatternSummary {
  readonly clues: readonly Clue[];
  /** A function, so that only tests pay for building them. */
  readonly examples: () => { readonly attacks: readonly Example[]; readonly innocent: readonly Example[] };
}
