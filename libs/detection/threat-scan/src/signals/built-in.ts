import { BUILT_IN_RULES, type Rule } from '@sallyport/detection/rules';

/** The built-in rules with widening turned off, since a hit's exact position decides between patterns. */
const RULES: readonly Rule[] = BUILT_IN_RULES.map((rule) => ({ ...rule, extent: 'value' }));

/** The confidence from which the starter rules block an injection. */
const SURE = 0.8;

export function builtInOfType(type: string): Rule[] {
  return RULES.filter((rule) => rule.type === type);
}

export function builtInNamed(name: RegExp): Rule[] {
  return RULES.filter((rule) => name.test(rule.name));
}

function isSure({ confidence }: Rule): boolean {
  return (
    (typeof confidence === 'number' ? confidence : 'document' in confidence ? confidence.document : confidence.bare) >=
    SURE
  );
}

export const INJECTIONS = builtInOfType('PROMPT_INJECTION');
export const SURE_INJECTIONS = INJECTIONS.filter(isSure);
export const CREDENTIALS = RULES.filter(({ category }) => category === 'credential');
