import { isDocument, type Source } from '@sallyport/contracts/proto';

import type { Rule, Scope } from '../rule';
import { anyWordSource } from './context-words';
import { type Gate, gateFor } from './gate';
import { gateSourceOf, layoutSourceOf } from './gate-source';
import { Matcher } from './matcher';
import { OpenEnds } from './open-ends';
import { sourceOf } from './pattern-source';

/** Rules that read the same form of text from the same sources, and so can share a gate. */
export class RuleGroup {
  readonly matchers: readonly Matcher[];
  private readonly inNeedOfSigns: ReadonlySet<Matcher>;
  private readonly openEnds = new WeakMap<object, OpenEnds>();
  private byPattern?: Gate<Matcher>;
  private bySigns?: Gate<Matcher>;

  constructor(
    readonly scope: Scope,
    readonly reads: NonNullable<Rule['reads']>,
    rules: readonly Rule[],
  ) {
    this.matchers = rules.map((rule) => new Matcher(rule));
    this.inNeedOfSigns = new Set(this.matchers.filter(({ rule }) => needsSigns(rule)));
  }

  appliesTo(source: Source): boolean {
    return this.scope === 'all' || (this.scope === 'untrusted' ? source !== 'system' : isDocument(source));
  }

  /** Kept for as long as `watched` is, which must always come with the same `disabled`. */
  openEndsFor(watched: (rule: Rule) => boolean, disabled: ReadonlySet<string>): OpenEnds {
    let ends = this.openEnds.get(watched);
    if (!ends) {
      const rules = this.matchers.map(({ rule }) => rule).filter((rule) => watched(rule) && !disabled.has(rule.name));
      this.openEnds.set(watched, (ends = new OpenEnds(rules)));
    }
    return ends;
  }

  /** Any long number fits dozens of rules, so a second pass drops those whose context words are not in the text. */
  worthRunning(bytes: Buffer, isUnfinished: boolean): readonly Matcher[] {
    this.byPattern ??= gateFor(this.matchers.map((matcher) => [matcher, patternGateOf(matcher.rule)]));
    const matching = this.byPattern(bytes);
    // In an unfinished text, words that may follow a value are perhaps still to come.
    const isInDoubt = (matcher: Matcher): boolean =>
      this.inNeedOfSigns.has(matcher) && (!isUnfinished || matcher.rule.context?.side === 'before');
    if (!matching.some(isInDoubt)) return matching;
    this.bySigns ??= gateFor(Array.from(this.inNeedOfSigns, (matcher) => [matcher, signsGateOf(matcher.rule)]));
    const signed = this.bySigns(bytes);
    return matching.filter((matcher) => !isInDoubt(matcher) || signed.includes(matcher));
  }
}

/** Attacks are phrases, which are long to parse and make few states as they are. */
function patternGateOf({ category, pattern }: Rule): string {
  return category === 'attack' ? sourceOf(pattern) : gateSourceOf(pattern);
}

/** Whether a rule finds nothing in a text that has neither its context words nor the layout that stands alone. */
function needsSigns({ context, confidence, standsAlone }: Rule): boolean {
  if (!context || typeof confidence === 'number' || !('bare' in confidence)) return false;
  return confidence.bare === 0 || standsAlone !== undefined;
}

function signsGateOf({ context, standsAlone }: Rule): string {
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
