import type { SourceType } from '@sallyport/contracts/proto';
import type { Rule } from '@sallyport/detection/rules';

export { SOURCE_TYPES, type SourceType } from '@sallyport/contracts/proto';

/** The source types that a tool is about to act on. A command or an address there is meant, not merely described. */
export const ARGUMENTS: readonly SourceType[] = ['tool_args'];
/** The source types that are seldom documentation. */
export const REQUESTS: readonly SourceType[] = ['tool_args', 'text'];

export type Severity = 'low' | 'medium' | 'high';

/** The kinds of region in a text that a person reading it would overlook. */
export type RegionKind = 'hidden' | 'comment' | 'metadata' | 'link' | 'base64' | 'hex' | 'escapes' | 'layers';

/** How many UTF-16 units may lie between two hits that are near each other. */
export const NEAR = 200;

/** One way to recognise a pattern: a hit of any of the signals that meets every condition given. */
export interface Criterion {
  readonly signals: readonly Rule[];
  /** The default is every source type. */
  readonly sources?: readonly SourceType[];
  readonly within?: RegionKind;
  readonly near?: readonly Rule[];
  readonly awayFrom?: readonly Rule[];
  /** Requires this many hits with different texts, each near the one before. */
  readonly times?: number;
  /**
   * Extracts a service's host from the hit, for `location`. It must not match a part that the author chose, such as a
   * subdomain.
   */
  readonly service?: RegExp;
}

export interface PatternSummary {
  readonly id: string;
  readonly severity: Severity;
  readonly description: string;
}

/** A bare string has the source type `text`. */
export type Example = string | readonly [content: string, sourceType: SourceType];

/** A kind of attack. The first criterion that is met gives the finding its span and location. */
export interface ThreatPattern extends PatternSummary {
  readonly criteria: readonly Criterion[];
  /** This is a function so that examples are built only for the tests. */
  readonly examples: () => { readonly attacks: readonly Example[]; readonly innocent: readonly Example[] };
}
