import { BUILT_IN_RULES, type Rule } from '@sallyport/detection/rules';

/** A hit keeps to its own words and is not widened, since where it lies decides between patterns. */
const RULES: readonly Rule[] = BUILT_IN_RULES.map((rule) => ({ ...rule, extent: 'value' }));

/** From here a default policy blocks an injection. */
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
