import {
  dlpRuleExport,
  dlpRuleImport,
  dlpRuleList,
  dlpRules,
  dlpRuleVersions,
  effectiveDlpRules,
  listOf,
  orgDlpRuleCreate,
  type Page,
} from '@sallyport/contracts/http-api';
import { RequestError } from '@sallyport/contracts/proto';
import { type Operation, type ReadContext, readOperation, writeOperation } from '@sallyport/platform/admin-rpc';
import { operationsOf } from '../collection';
import { reconcile } from '../document/reconcile';
import { dlpRuleSection } from '../document/sections';
import { type DlpRuleItem, PLATFORM_RULES } from './platform';
import { dlpRuleEditor, dlpRuleRepository, fieldsOf } from './repository';
import { countTimeout } from './timeouts';

async function ownRules(context: ReadContext): Promise<DlpRuleItem[]> {
  return (await dlpRuleRepository.list(context)).map((row) => dlpRuleRepository.view(row, context));
}

function listing(rules: DlpRuleItem[], query: Page & { source?: string }): unknown {
  return listOf(
    'rules',
    rules.filter(({ source }) => source === (query.source ?? source)),
    query,
  );
}

/** A built-in rule shows as disabled if an override switches it off or replaces it. An override with no pattern detects nothing. */
function effective(own: DlpRuleItem[]): DlpRuleItem[] {
  const off = new Set(
    own.filter(({ enabled, pattern }) => !enabled || pattern).map(({ target_rule_id }) => target_rule_id),
  );
  const platform = Array.from(PLATFORM_RULES.values(), (rule) => ({ ...rule, enabled: !off.has(rule.id) }));
  return [...platform, ...own.filter(({ target_rule_id, pattern }) => !target_rule_id || pattern)];
}

const { list, get, create } = dlpRules.routes;
const standard = operationsOf(dlpRules, dlpRuleRepository).filter(({ id }) => id !== list.id && id !== get.id);

export const dlpRuleOperations: Operation[] = [
  ...standard,
  ...standard.filter(({ id }) => id === create.id).map((operation) => ({ ...operation, id: orgDlpRuleCreate.id })),
  readOperation(dlpRuleList, async (context, { query }) =>
    listing([...(await ownRules(context)), ...PLATFORM_RULES.values()], query),
  ),
  readOperation(effectiveDlpRules, async (context, { query }) => listing(effective(await ownRules(context)), query)),
  readOperation(
    get,
    async (context, { params: { id = '' } }) =>
      PLATFORM_RULES.get(id) ?? dlpRuleRepository.view(await dlpRuleEditor.find(context, id), context),
  ),

  readOperation(dlpRuleVersions, async ({ tx, orgId }, { params: { id = '' } }) => {
    const rows = await tx.dlpRuleVersion.findMany({
      where: { org_id: orgId, rule_id: id },
      orderBy: { version: 'desc' },
    });
    if (rows.length === 0 && !PLATFORM_RULES.has(id)) throw new RequestError('not_found', 'DLP rule not found');
    const versions = rows.map(({ rule_id, org_id, ...row }) => ({
      ...row,
      changed_at: row.changed_at.toISOString(),
      old_pattern: row.old_pattern ?? undefined,
      new_pattern: row.new_pattern ?? undefined,
      reason: row.reason ?? undefined,
    }));
    return { versions };
  }),

  readOperation(dlpRuleExport, async (context) =>
    listOf('rules', (await dlpRuleRepository.list(context)).map(fieldsOf), {}),
  ),
  writeOperation(dlpRuleImport, async (context, { body: { rules } }) => {
    const changes = await reconcile(context, dlpRuleSection, rules, { path: 'rules', keepOthers: true });
    const created = changes.filter(({ change }) => change === 'create').length;
    return { created, updated: changes.length - created, unchanged: rules.length - changes.length };
  }),
  countTimeout,
];
