import { randomUUID } from 'node:crypto';
import type { contentFilters, FieldsOf, ItemOf } from '@sallyport/contracts/http-api';
import type { ReadContext } from '@sallyport/platform/admin-rpc';
import { filterSpecOf, type Rows, sealFilterConfig } from '@sallyport/platform/db';
import { checkFilter } from '@sallyport/policy/validation';
import { type Repository, requireAtMost } from '../collection';
import { knownNamesIn } from './check-rule';

type Fields = FieldsOf<typeof contentFilters>;
type Item = ItemOf<typeof contentFilters>;

export function columnsOf(
  { keyring }: ReadContext,
  id: string,
  { config, scope, ...fields }: Fields,
): Omit<Fields, 'config' | 'scope'> & Pick<Rows.ContentFilter, 'config' | 'keyword_count'> {
  return { ...fields, config: sealFilterConfig(keyring, id, config), keyword_count: config.keywords?.length ?? 0 };
}

function view(row: Rows.ContentFilter, { keyring }: ReadContext): Item {
  const { id, name, description, group_id, enabled, priority, org_id } = row;
  const { filter_type, config } = filterSpecOf(keyring, row);
  return {
    id,
    name,
    description,
    filter_type,
    config,
    scope: group_id ? 'group' : 'org',
    group_id,
    enabled,
    priority,
    tenant_id: org_id,
  };
}

export const contentFilterRepository: Repository<Rows.ContentFilter, Fields, Item> = {
  list: ({ tx, orgId }) =>
    tx.contentFilter.findMany({ where: { org_id: orgId }, orderBy: [{ priority: 'asc' }, { position: 'asc' }] }),
  find: ({ tx, orgId }, id) => tx.contentFilter.findFirst({ where: { org_id: orgId, id } }),

  async create(context, fields) {
    checkFilter(fields, await knownNamesIn(context));
    const id = randomUUID();
    return context.tx.contentFilter.create({ data: { ...columnsOf(context, id, fields), id, org_id: context.orgId } });
  },

  async update(context, row, patch) {
    const { id, tenant_id, ...current } = view(row, context);
    const fields = { ...current, ...(patch.scope === 'org' && { group_id: null }), ...patch };
    checkFilter(fields, await knownNamesIn(context));
    return context.tx.contentFilter.update({ where: { id }, data: columnsOf(context, id, fields) });
  },

  remove: ({ tx }, { id }) => tx.contentFilter.delete({ where: { id } }),

  async requireWithinLimit({ tx, orgId, settings: { limits } }) {
    const { _sum } = await tx.contentFilter.aggregate({ where: { org_id: orgId }, _sum: { keyword_count: true } });
    requireAtMost(limits.keywords, _sum.keyword_count ?? 0, 'keywords');
  },

  view,
  // The config stays out of the audit log, because keywords, topics and instructions may be secrets.
  recorded: ({ config, ...rest }) => ({ ...rest, keyword_count: config.keywords?.length }),
};
