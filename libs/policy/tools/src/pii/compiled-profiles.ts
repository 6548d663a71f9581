import { BUILT_IN_RULES, compileRuleset, type Ruleset } from '@sallyport/detection/rules';

import { PROFILE_NAMES, type ProfileLabel, type ProfileName, PROFILES } from './profiles';

/** A set of PII profiles, compiled for scanning. */
export interface CompiledProfiles {
  readonly ruleset: Ruleset;
  readonly labelOfRule: ReadonlyMap<string, ProfileLabel>;
  readonly labels: readonly ProfileLabel[];
  /** Whether the profiles were requested by name, which says what kind of data to expect. */
  readonly isChosen: boolean;
}

let everything: CompiledProfiles | undefined;

/** Compiles the given profiles, or all of them for null. */
export function select(profiles: readonly ProfileName[] | null): CompiledProfiles {
  return profiles ? compile(profiles, true) : (everything ??= compile(PROFILE_NAMES, false));
}

function compile(profiles: readonly ProfileName[], isChosen: boolean): CompiledProfiles {
  const labels = [...new Set(profiles)].flatMap((name) => PROFILES[name].labels);
  const labelOfRule = new Map<string, ProfileLabel>();
  // The rules that a selected rule yields to must run too, unreported, so that an IP address is not taken for a phone
  // number.
  const preferred = new Set<string>();
  for (const { name, type, yieldsTo = [] } of BUILT_IN_RULES) {
    const label =
      labels.find(({ rules }) => rules?.includes(name)) ?? labels.find(({ types }) => types?.includes(type));
    if (!label) continue;
    labelOfRule.set(name, label);
    for (const other of yieldsTo) preferred.add(other);
  }
  // The NPI rule is left out. It would test every ten-digit number, and would only spare an NPI that is labelled as a
  // phone number.
  preferred.delete('NPI');
  if (labels.some(({ localDigits }) => localDigits)) preferred.add('PHONE_NUMBER');
  const unused = BUILT_IN_RULES.filter(({ name, type }) => !labelOfRule.has(name) && !preferred.has(type));
  return { ruleset: compileRuleset({ disabled: unused.map(({ name }) => name) }), labelOfRule, labels, isChosen };
}
