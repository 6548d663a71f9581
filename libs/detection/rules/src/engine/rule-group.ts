import { isDocument, type Source } from '@sallyport/contracts/proto';

import type { Rule, Scope } from '../rule';
import { anyWordSource } from './context-words';
import { type Gate, gateFor } from './gate';
import { gateSourceOf, layoutSourceOf } from './gate-source';
import { Matcher } from './matcher';
import { PartialMatchFinder } from './partial-matches';
import { sourceOf } from './pattern-source';

/** Rules that read the same form of text from the same sources, and so can share a prefilter. */
export class RuleGroup {
  readonly matchers: readonly Matcher[];
  private readonly needingContext: ReadonlySet<Matcher>;
  private readonly partialMatchFinders = new WeakMap<object, PartialMatchFinder>();
  private byPattern?: Gate<Matcher>;
  private byContext?: Gate<Matcher>;

  constructor(
    readonly scope: Scope,
    readonly reads: NonNullable<Rule['reads']>,
    rules: readonly Rule[],
  ) {
    this.matchers = rules.map((rule) => new Matcher(rule));
    this.needingContext = new Set(this.matchers.filter(({ rule }) => needsContext(rule)));
  }

  appliesTo(source: Source): boolean {
    return this.scope === 'all' || (this.scope === 'untrusted' ? source !== 'system' : isDocument(source));
  }

  /** The result is cached by `watched`, so the same function must always come with the same `disabled` set. */
  partialMatchFinder(watched: (rule: Rule) => boolean, disabled: ReadonlySet<string>): PartialMatchFinder {
    let finder = this.partialMatchFinders.get(watched);
    if (!finder) {
      const rules = this.matchers.map(({ rule }) => rule).filter((rule) => watched(rule) && !disabled.has(rule.name));
      this.partialMatchFinders.set(watched, (finder = new PartialMatchFinder(rules)));
    }
    return finder;
  }

  /**
   * The rules that could match a text. Any long number fits dozens of patterns, so a second pass drops the rules whose
   * context words do not occur.
   */
  prefilter(bytes: Buffer, isUnfinished: boolean): readonly Matcher[] {
    this.byPattern ??= gateFor(this.matchers.map((matcher) => [matcher, patternGateOf(matcher.rule)]));
    const matching = this.byPattern(bytes);
    // In an unfinished text, context words that follow a value may not have arrived yet.
    const dependsOnContext = (matcher: Matcher): boolean =>
      this.needingContext.has(matcher) && (!isUnfinished || matcher.rule.context?.side === 'before');
    if (!matching.some(dependsOnContext)) return matching;
    this.byContext ??= gateFor(Array.from(this.needingContext, (matcher) => [matcher, contextGateOf(matcher.rule)]));
    const withContext = this.byContext(bytes);
    return matching.filter((matcher) => !dependsOnContext(matcher) || withContext.includes(matcher));
  }
}

/** Attack patterns are used whole: they are phrases, which are slow to parse and need few states anyway. */
function patternGateOf({ category, pattern }: Rule): string {
  return category === 'attack' ? sourceOf(pattern) : gateSourceOf(pattern);
}

/** Whether a rule can only match in a text that has one of its context words or its `standsAlone` layout. */
function needsContext({ context, confidence, standsAlone }: Rule): boolean {
  if (!context || typeof confidence === 'number' || !('bare' in confidence)) return false;
  return confidence.bare === 0 || standsAlone !== undefined;
}

function contextGateOf({ context, standsAlone }: Rule): string {
  return [context && anyWordSource(context), standsAlone && layoutSourceOf(standsAlone)].filter(Boolean).join('|');
}

export function groupRules(rules: readonly Rule[]): RuleGroup[] {
  return (['all', 'untrusted', 'documents'] as const).flatMap((scope) =>
    (['normalised', 'raw'] as const).flatMap((form) => {
      const members = rules.filter(({ sources = 'all', reads = 'normalised' }) => sources === scope && reads === form);
      return members.length > 0 ? new RuleGroup(scope, form, members) : [];
    }),
  );
}
