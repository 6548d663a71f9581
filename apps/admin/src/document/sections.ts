import { randomUUID } from 'node:crypto';
import { contentFilters, type dlpRules, type FieldsOf, policyRules } from '@sallyport/contracts/http-api';
import type { ReadContext } from '@sallyport/platform/admin-rpc';
import { type Rows, ruleSpecOf } from '@sallyport/platform/db';
import { checkFilter, checkPolicyRule, dlpRuleChecker, withDefaults } from '@sallyport/policy/validation';
import { Editor, requireAtMost } from '../collection';
import { addVersions, dlpRuleEditor, fieldsOf } from '../dlp-rules/repository';
import { knownIn } from '../policy/check-rule';
import { columnsOf, contentFilterRepository } from '../policy/content-filters';
import { policyRuleRepository } from '../policy/policy-rules';
import type { Edit, Section } from './reconcile';

type RuleEntry = FieldsOf<typeof policyRules>;
type FilterEntry = FieldsOf<typeof contentFilters>;

// A changed row is deleted and written again, which takes two statements for any number of rows.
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
  async store(scope, edits) {
    await scope.tx.dlpRule.deleteMany(formerRows(edits));
    const data = edits.flatMap(({ before, after }) =>
      after ? { ...withDefaults(after), ...identityOf(scope, before), version: (before?.version ?? 0) + 1 } : [],
    );
    const rows = await scope.tx.dlpRule.createManyAndReturn({ data });
    const byName = new Map(rows.map((row) => [row.name, row]));
    await addVersions(
      scope,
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
  async checker(scope) {
    const known = await knownIn(scope);
    return (entry, before) => checkPolicyRule(entry, known, before && ruleSpecOf(before));
  },
  async store(scope, edits) {
    await scope.tx.policyRule.deleteMany(formerRows(edits));
    const data = edits.flatMap(({ before, after }) =>
      after ? { ...after, conditions: after.conditions ?? {}, ...identityOf(scope, before) } : [],
    );
    return scope.tx.policyRule.createManyAndReturn({ data });
  },
};

function completeFilter(entry: FilterEntry): FilterEntry {
  const { name, description = null, filter_type, config, scope, group_id = null, enabled = true, priority } = entry;
  return { name, description, filter_type, config, scope, group_id, enabled, priority };
}

export const contentFilterSection: Section<Rows.ContentFilter, FilterEntry> = {
  editor: new Editor(contentFilters, contentFilterRepository),
  complete: completeFilter,
  entryOf: (row, scope) => completeFilter(contentFilterRepository.view(row, scope)),
  requireWithinLimit(limits, entries) {
    const count = entries.reduce((sum, { config }) => sum + (config.keywords?.length ?? 0), 0);
    requireAtMost(limits.keywords, count, 'keywords');
  },
  async checker(scope) {
    const known = await knownIn(scope);
    return (entry) => checkFilter(entry, known);
  },
  async store(scope, edits) {
    await scope.tx.contentFilter.deleteMany(formerRows(edits));
    const data = edits.flatMap(({ before, after }) => {
      const identity = identityOf(scope, before);
      return after ? { ...columnsOf(scope, identity.id, after), ...identity } : [];
    });
    return scope.tx.contentFilter.createManyAndReturn({ data });
  },
};
