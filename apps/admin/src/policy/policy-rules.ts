import type { FieldsOf, ItemOf, policyRules } from '@sallyport/contracts/http-api';
import { type Rows, ruleSpecOf } from '@sallyport/platform/db';
import type { ConditionSpec } from '@sallyport/policy/engine';
import { named, type Repository, requireAtMost } from '../collection';
import { checkRule } from './check-rule';

export const policyRuleRepository: Repository<
  Rows.PolicyRule,
  FieldsOf<typeof policyRules>,
  ItemOf<typeof policyRules>
> = {
  list: ({ tx, orgId }) => tx.policyRule.findMany({ where: { org_id: orgId }, orderBy: { position: 'asc' } }),
  find: ({ tx, orgId }, id) => tx.policyRule.findFirst({ where: { org_id: orgId, id } }),

  async create(context, { conditions = {}, ...fields }) {
    await checkRule(context, { ...fields, conditions });
    return context.tx.policyRule.create({ data: { ...fields, conditions, org_id: context.orgId } });
  },

  async update(context, row, patch) {
    await checkRule(context, { ...ruleSpecOf(row), ...patch }, ruleSpecOf(row));
    return context.tx.policyRule.update({ where: { id: row.id }, data: patch });
  },

  async requireWithinLimit({ tx, orgId, settings: { limits } }) {
    requireAtMost(limits.policyRules, await tx.policyRule.count({ where: { org_id: orgId } }), 'policy rules');
  },

  remove: ({ tx }, { id }) => tx.policyRule.delete({ where: { id } }),

  view: (row) => ({
    ...named(row),
    description: row.description,
    enabled: row.enabled,
    conditions: { ...(row.conditions as ConditionSpec) },
    action: row.action,
    mode: row.mode,
    message: row.message,
    placeholder: row.placeholder,
    reversible: row.reversible,
    route_to: row.route_to,
    updated_at: row.updated_at.toISOString(),
  }),
};
