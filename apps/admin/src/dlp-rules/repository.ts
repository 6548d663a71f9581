import { dlpRules, type FieldsOf } from '@sallyport/contracts/http-api';
import { RequestError } from '@sallyport/contracts/proto';
import { categoryOf } from '@sallyport/detection/rules';
import type { ReadContext } from '@sallyport/platform/admin-rpc';
import { dlpRuleSpecOf, type Rows } from '@sallyport/platform/db';
import { type CompleteDlpRule, dlpRuleChecker, withDefaults } from '@sallyport/policy/validation';
import { Editor, named, type Repository, requireAtMost } from '../collection';
import { type DlpRuleItem, PLATFORM_RULES } from './platform';

export function fieldsOf(row: Rows.DlpRule): CompleteDlpRule {
  return withDefaults(dlpRuleSpecOf(row));
}

async function check({ tx, orgId, settings }: ReadContext, rule: CompleteDlpRule, id?: string): Promise<void> {
  const overrides = await tx.dlpRule.findMany({
    where: { org_id: orgId, target_rule_id: { not: null }, id: { not: id } },
  });
  dlpRuleChecker(overrides, settings.models)(rule);
}

export async function addVersions(
  { tx, orgId, caller }: ReadContext,
  changes: readonly { before?: Rows.DlpRule; after?: Rows.DlpRule }[],
  reason?: string | null,
): Promise<void> {
  const data = changes.flatMap(({ before, after }) => {
    const row = after ?? before;
    if (!row) return [];
    return {
      rule_id: row.id,
      org_id: orgId,
      version: (before?.version ?? 0) + 1,
      change_type: before ? (after ? 'update' : 'delete') : 'create',
      changed_by: caller.displayName,
      old_pattern: before?.pattern,
      new_pattern: after?.pattern,
      reason,
      rule: { ...fieldsOf(row) },
    };
  });
  await tx.dlpRuleVersion.createMany({ data });
}

export const dlpRuleRepository: Repository<Rows.DlpRule, FieldsOf<typeof dlpRules>, DlpRuleItem> = {
  list: ({ tx, orgId }) => tx.dlpRule.findMany({ where: { org_id: orgId }, orderBy: { position: 'asc' } }),

  find({ tx, orgId }, id) {
    if (PLATFORM_RULES.has(id))
      throw new RequestError(
        'invalid',
        'a built-in rule cannot be changed; create a rule with its id as target_rule_id',
      );
    return tx.dlpRule.findFirst({ where: { org_id: orgId, id } });
  },

  async create(context, { reason, ...fields }) {
    const rule = withDefaults(fields);
    await check(context, rule);
    const after = await context.tx.dlpRule.create({ data: { ...rule, org_id: context.orgId } });
    await addVersions(context, [{ after }], reason);
    return after;
  },

  async update(context, before, { reason, ...patch }) {
    const rule = withDefaults({ ...fieldsOf(before), ...patch });
    await check(context, rule, before.id);
    const data = { ...rule, version: before.version + 1, timeouts: [], updated_at: new Date() };
    const after = await context.tx.dlpRule.update({ where: { id: before.id }, data });
    await addVersions(context, [{ before, after }], reason);
    return after;
  },

  async remove(context, before) {
    await context.tx.dlpRule.delete({ where: { id: before.id } });
    await addVersions(context, [{ before }]);
  },

  async requireWithinLimit({ tx, orgId, settings: { limits } }) {
    requireAtMost(limits.dlpRules, await tx.dlpRule.count({ where: { org_id: orgId } }), 'DLP rules');
  },

  view(row) {
    const fields = fieldsOf(row);
    const category = categoryOf(fields.custom_entity_type) ?? 'custom';
    return {
      ...named(row),
      ...fields,
      source: 'org',
      category,
      version: row.version,
      updated_at: row.updated_at.toISOString(),
    };
  },
  // The pattern stays out of the audit log, since it may spell out the value that it protects. The rule's history has
  // it.
  recorded: ({ pattern, ...rest }) => rest,
};

export const dlpRuleEditor = new Editor(dlpRules, dlpRuleRepository);
