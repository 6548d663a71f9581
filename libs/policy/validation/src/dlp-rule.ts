import { PLATFORM_RULE_PREFIX, RequestError } from '@sallyport/contracts/proto';
import { Pattern, PatternError } from '@sallyport/detection/custom-patterns';
import { BUILT_IN_RULES } from '@sallyport/detection/rules';
import type { Models } from '@sallyport/ml/catalog';
import { type DlpRuleSpec, findingTypeOf } from '@sallyport/policy/engine';
import { throwInvalid } from './known-names';

const TYPE_BY_ID = new Map(BUILT_IN_RULES.map(({ name, type }) => [PLATFORM_RULE_PREFIX + name, type]));

export type CompleteDlpRule = Required<DlpRuleSpec> & { custom_entity_type: string; action_tier: 1 | 2 | 3 };

/** A rule with every default filled in. */
export function withDefaults(spec: DlpRuleSpec): CompleteDlpRule {
  const { name, rule_type, description = null, pattern = null, enabled = true, target_rule_id = null } = spec;
  const custom_entity_type = spec.custom_entity_type ?? TYPE_BY_ID.get(target_rule_id ?? '') ?? findingTypeOf(spec);
  const action_tier = (spec.action_tier ?? (rule_type === 'regex' ? 1 : 2)) as CompleteDlpRule['action_tier'];
  return { name, description, rule_type, pattern, custom_entity_type, action_tier, enabled, target_rule_id };
}

/**
 * Returns a function that throws for a rule that is invalid, or that conflicts with `others` or with a rule that the
 * function accepted earlier.
 */
export function dlpRuleChecker(
  others: readonly Pick<DlpRuleSpec, 'name' | 'target_rule_id'>[],
  { wanted: profile, findOwnTypes }: Models,
): (rule: DlpRuleSpec) => void {
  const overriders = new Map(others.map(({ target_rule_id, name }) => [target_rule_id, name]));
  return (rule) => {
    checkFields(withDefaults(rule));
    if (rule.rule_type !== 'regex' && rule.enabled !== false && profile && !findOwnTypes)
      throwInvalid(
        `rule_type ${rule.rule_type} needs a zero-shot NER model, and the profile "${profile.name}" has none; ` +
          'set SALLYPORT_MODELS to a profile that has one, or use a regex rule',
      );
    const existing = rule.target_rule_id && overriders.get(rule.target_rule_id);
    if (existing) throw new RequestError('conflict', `target_rule_id is already overridden by the rule "${existing}"`);
    overriders.set(rule.target_rule_id, rule.name);
  };
}

function checkFields({ rule_type, pattern, custom_entity_type, action_tier, target_rule_id }: CompleteDlpRule): void {
  if (target_rule_id !== null) {
    const type =
      TYPE_BY_ID.get(target_rule_id) ?? throwInvalid(`target_rule_id names no built-in rule: ${target_rule_id}`);
    if (rule_type !== 'regex') throwInvalid('rule_type must be regex for an override');
    if (pattern === null && (custom_entity_type !== type || action_tier !== 1)) {
      throwInvalid('pattern is required for an override that changes the type or the tier');
    }
  } else if (rule_type === 'regex' && pattern === null) {
    throwInvalid('pattern is required for a regex rule');
  }
  try {
    if (rule_type === 'regex' && pattern !== null) new Pattern(pattern);
  } catch (error) {
    if (!(error instanceof PatternError)) throw error;
    throwInvalid(`pattern is not valid: ${error.message}`);
  }
  if (!/^[A-Z][A-Z\d_]{0,63}$/.test(custom_entity_type)) {
    throwInvalid(
      'custom_entity_type, which by default is made from the name, must be up to 64 of A-Z, 0-9 and _, starting with a letter',
    );
  }
}
