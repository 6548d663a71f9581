import { normalize } from '@sallyport/detection/text';

import { BUILT_IN_RULES } from './catalog';
import { groupRules, type RuleGroup } from './engine/rule-group';
import type { Rule } from './rule';

/** The rules of one organization, ready to scan with. */
export interface Ruleset {
  readonly groups: readonly RuleGroup[];
  /** The allowed values, normalised and in lower case. */
  readonly allowList: ReadonlySet<string>;
  readonly disabled: ReadonlySet<string>;
}

export interface RulesetOptions {
  /** Exact values, in any letter case, that are never hits. */
  readonly allowList?: readonly string[];
  /** The names of the built-in rules that do not run. */
  readonly disabled?: readonly string[];
}

let builtInGroups: readonly RuleGroup[] | undefined;

/** Builds an organization's ruleset. This is cheap, since every ruleset shares the compiled built-in rules. */
export function compileRuleset({ allowList = [], disabled = [] }: RulesetOptions = {}): Ruleset {
  return {
    groups: (builtInGroups ??= groupRules(BUILT_IN_RULES)),
    allowList: new Set(allowList.map((value) => normalize(value).text.toLowerCase())),
    disabled: new Set(disabled),
  };
}

/**
 * Builds a ruleset of only the given rules, with separate prefilters for each list. This is slow, so keep the result.
 */
export function rulesetOf(...lists: (readonly Rule[])[]): Ruleset {
  return { groups: lists.flatMap(groupRules), allowList: new Set(), disabled: new Set() };
}
