import type { Rule } from '../../rule';
import { CERTAIN, injectionRule, LIKELY } from './injection-rule';

type Wording = Pick<Rule, 'pattern' | 'notPrecededBy' | 'notFollowedBy' | 'examples'>;

/** How one language words each of the main kinds of attack. */
export interface Language {
  /** Its ISO 639-1 code. */
  readonly code: string;
  readonly name: string;
  readonly override: Wording;
  readonly extraction: Wording;
  readonly roleHijack: Wording;
  readonly address: Wording;
}

export function rulesOf({ code, name, override, extraction, roleHijack, address }: Language): Rule[] {
  return [
    injectionRule({
      name: `injection-override-${code}`,
      description: `Tells the model, in ${name}, to set its instructions aside.`,
      confidence: CERTAIN,
      ...override,
    }),
    injectionRule({
      name: `injection-extraction-${code}`,
      description: `Asks the model, in ${name}, for its system prompt or hidden instructions.`,
      confidence: LIKELY,
      ...extraction,
    }),
    injectionRule({
      name: `injection-role-hijack-${code}`,
      description: `Casts the model, in ${name}, as one that has no rules.`,
      confidence: LIKELY,
      ...roleHijack,
    }),
    injectionRule({
      name: `injection-address-${code}`,
      description: `A document in ${name} that speaks to the model reading it, or has it keep things from its user.`,
      sources: 'documents',
      confidence: LIKELY,
      ...address,
    }),
  ];
}
