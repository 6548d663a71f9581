import { randomUUID } from 'node:crypto';
import { contentFilters, type dlpRules, type FieldsOf, policyRules } from '@sallyport/contracts/http-api';
import type { ReadContext } from '@sallyport/platform/admin-rpc';
import { type Rows, ruleSpecOf } from '@sallyport/platform/db';
import { checkFilter, checkPolicyRule, dlpRuleChecker, withDefaults } from '@sallyport/policy/validation';
import { Editor, requireAtMost } from '../collection';
import { addVersions, dlpRuleEditor, fieldsOf } from '../dlp-rules/repository';
import { knownNamesIn } from '../policy/check-rule';
import { columnsOf, contentFilterRepository } from '../policy/content-filters';
import { policyRuleRepository } from '../policy/policy-rules';
import type { Edit, Section } from './reconcile';

type RuleEntry = FieldsOf<typeof policyRules>;
type FilterEntry = FieldsOf<typeof contentFilters>;

// Selects the rows that the edits replace. They are deleted and inserted again, which takes two statements in all.
function formerRows(edits: readonly Edit<{ id: string }, unknown>[]): { where: { id: { in: string[] } } } {
  return { where: { id: { in: edits.flatMap(({ before }) => before?.id ?? []) } } };
}

function identityOf({ orgId }: ReadContext, before?: { id: string; position: number; created_at: Date }) {
  return { org_id: orgId, id: before?.id ?? randomUUID(), position: before?.position, created_at: before?.created_at };
}

export const dlpRuleSection: Section<Rows.DlpRule, FieldsOf<typeof dlpRules>> = {
  editor: dlpRuleEditor,
  complete: withDefaults,
  entryOf: fieldsOf,
  requireWithinLimit: (limits, { length }) => requireAtMost(limits.dlpRules, length, 'DLP rules'),
  checker: ({ settings }, untouched) => Promise.resolve(dlpRuleChecker(untouched, settings.models)),
  async store(context, edits) {
    await context.tx.dlpRule.deleteMany(formerRows(edits));
    const data = edits.flatMap(({ before, after }) =>
      after ? { ...withDefaults(after), ...identityOf(context, before), version: (before?.version ?? 0) + 1 } : [],
    );
    const rows = await context.tx.dlpRule.createManyAndReturn({ data });
    const byName = new Map(rows.map((row) => [row.name, row]));
    await addVersions(
      context,
      edits.map(({ before, after }) => ({ before, after: after && byName.get(after.name) })),
    );
    return rows;
  },
};

function completeRule(entry: RuleEntry): RuleEntry {
  const { name, description = null, enabled = true, conditions = {}, action, mode = 'enforce' } = entry;
  const { message = null, placeholder = null, reversible = false, route_to = null } = entry;
  return { name, description, enabled, conditions, action, mode, message, placeholder, reversible, route_to };
}

export const policyRuleSection: Section<Rows.PolicyRule, RuleEntry> = {
  editor: new Editor(policyRules, policyRuleRepository),
  complete: completeRule,
  entryOf: (row) => completeRule(row as RuleEntry),
  requireWithinLimit: (limits, { length }) => requireAtMost(limits.policyRules, length, 'policy rules'),
  async checker(context) {
    const known = await knownNamesIn(context);
    return (entry, before) => checkPolicyRule(entry, known, before && ruleSpecOf(before));
  },
  async store(context, edits) {
    await context.tx.policyRule.deleteMany(formerRows(edits));
    const data = edits.flatMap(({ before, after }) =>
      after ? { ...after, conditions: after.conditions ?? {}, ...identityOf(context, before) } : [],
    );
    return context.tx.policyRule.createManyAndReturn({ data });
  },
};

function completeFilter(entry: FilterEntry): FilterEntry {
  const { name, description = null, filter_type, config, scope, group_id = null, enabled = true, priority } = entry;
  return { name, description, filter_type, config, scope, group_id, enabled, priority };
}

export const contentFilterSection: Section<Rows.ContentFilter, FilterEntry> = {
  editor: new Editor(contentFilters, contentFilterRepository),
  complete: completeFilter,
  entryOf: (row, context) => completeFilter(contentFilterRepository.view(row, context)),
  requireWithinLimit(limits, entries) {
    const count = entries.reduce((sum, { config }) => sum + (config.keywords?.length ?? 0), 0);
    requireAtMost(limits.keywords, count, 'keywords');
  },
  async checker(context) {
    const known = await knownNamesIn(context);
    return (entry) => checkFilter(entry, known);
  },
  async store(context, edits) {
    await context.tx.contentFilter.deleteMany(formerRows(edits));
    const data = edits.flatMap(({ before, after }) => {
      const identity = identityOf(context, before);
      return after ? { ...columnsOf(context, identity.id, after), ...identity } : [];
    });
    return context.tx.contentFilter.createManyAndReturn({ data });
  },
};
