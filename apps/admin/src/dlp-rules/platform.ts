import type { dlpRules, ItemOf } from '@sallyport/contracts/http-api';
import { PLATFORM_RULE_PREFIX } from '@sallyport/contracts/proto';
import { BUILT_IN_RULES } from '@sallyport/detection/rules';

export type DlpRuleItem = ItemOf<typeof dlpRules>;

/**
 * The built-in rules as the API shows them, by id. Patterns are in JavaScript's syntax, and validators are not shown.
 */
export const PLATFORM_RULES: ReadonlyMap<string, DlpRuleItem> = new Map(
  BUILT_IN_RULES.map(({ name, description, pattern, type, category }) => {
    const id = PLATFORM_RULE_PREFIX + name;
    const fixed = {
      source: 'platform',
      rule_type: 'regex',
      action_tier: 1,
      enabled: true,
      target_rule_id: null,
    } as const;
    return [id, { id, name, description, pattern: pattern.source, custom_entity_type: type, category, ...fixed }];
  }),
);
