import type { Category } from '@sallyport/contracts/proto';

import { BUILT_IN_RULES } from './catalog';
import { versionOf } from './version';

export { type Canaries, compileCanaries } from './canary/canaries';
export { givesOrder } from './catalog/injection/english/mood';
export { MODEL } from './catalog/injection/english/vocabulary';
export { oneOf, phrases, re } from './catalog/injection/phrase';
export { sample } from './catalog/support/samples';
export type { Detector } from './engine/candidate';
export type { Finder } from './engine/finder';
export { type Gate, gateFor } from './engine/gate';
export type { Decoded } from './engine/layer-scanner';
export type { Confidence, Example, Examples, Found, Ignored, Rule, Scope } from './rule';
export { LOOK_BEHIND } from './rule';
export { compileRuleset, type Ruleset, rulesetOf, type RulesetOptions } from './ruleset';
export { type Hit, type ScanOptions, type ScanResult, scanText } from './scan';
export { BUILT_IN_RULES };

export const RULES_VERSION: string = versionOf(BUILT_IN_RULES);

const CATEGORY_OF = new Map(BUILT_IN_RULES.map(({ type, category }) => [type, category]));

/** The category of a finding type, or undefined for a type that no built-in rule finds. */
export function categoryOf(type: string): Category | undefined {
  return CATEGORY_OF.get(type);
}
