import { BUILT_IN_RULES, compileRuleset, type Ruleset } from '@sallyport/detection/rules';

import { PROFILE_NAMES, type ProfileLabel, type ProfileName, PROFILES } from './profiles';

/** Some profiles, ready to scan with. */
export interface Selection {
  readonly ruleset: Ruleset;
  readonly labelOfRule: ReadonlyMap<string, ProfileLabel>;
  readonly labels: readonly ProfileLabel[];
  /** The profiles were asked for by name, which says what kind of data to expect. */
  readonly isChosen: boolean;
}

let everything: Selection | undefined;

/** Null selects all profiles. */
export function select(profiles: readonly ProfileName[] | null): Selection {
  return profiles ? compile(profiles, true) : (everything ??= compile(PROFILE_NAMES, false));
}

function compile(profiles: readonly ProfileName[], isChosen: boolean): Selection {
  const labels = [...new Set(profiles)].flatMap((name) => PROFILES[name].labels);
  const labelOfRule = new Map<string, ProfileLabel>();
  // Rules that a chosen one yields to run as well, unreported, so that an IP address is not taken for a phone number.
  const preferred = new Set<string>();
  for (const { name, type, yieldsTo = [] } of BUILT_IN_RULES) {
    const label =
      labels.find(({ rules }) => rules?.includes(name)) ?? labels.find(({ types }) => types?.includes(type));
    if (!label) continue;
    labelOfRule.set(name, label);
    for (const other of yieldsTo) preferred.add(other);
  }
  // The NPI rule would try every ten-digit number, only to spare a provider's number that is also called a phone number.
  preferred.delete('NPI');
  if (labels.some(({ localDigits }) => localDigits)) preferred.add('PHONE_NUMBER');
  const unused = BUILT_IN_RULES.filter(({ name, type }) => !labelOfRule.has(name) && !preferred.has(type));
  return { ruleset: compileRuleset({ disabled: unused.map(({ name }) => name) }), labelOfRule, labels, isChosen };
}
