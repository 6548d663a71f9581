import { randomUUID } from 'node:crypto';
import type { contentFilters, FieldsOf, ItemOf } from '@sallyport/contracts/http-api';
import type { ReadContext } from '@sallyport/platform/admin-rpc';
import { filterSpecOf, type Rows, sealFilterConfig } from '@sallyport/platform/db';
import { checkFilter } from '@sallyport/policy/validation';
import { type Repository, requireAtMost } from '../collection';
import { knownIn } from './check-rule';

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

  async create(scope, fields) {
    checkFilter(fields, await knownIn(scope));
    const id = randomUUID();
    return scope.tx.contentFilter.create({ data: { ...columnsOf(scope, id, fields), id, org_id: scope.orgId } });
  },

  async update(scope, row, patch) {
    const { id, tenant_id, ...current } = view(row, scope);
    const fields = { ...current, ...(patch.scope === 'org' && { group_id: null }), ...patch };
    checkFilter(fields, await knownIn(scope));
    return scope.tx.contentFilter.update({ where: { id }, data: columnsOf(scope, id, fields) });
  },

  remove: ({ tx }, { id }) => tx.contentFilter.delete({ where: { id } }),

  async requireWithinLimit({ tx, orgId, settings: { limits } }) {
    const { _sum } = await tx.contentFilter.aggregate({ where: { org_id: orgId }, _sum: { keyword_count: true } });
    requireAtMost(limits.keywords, _sum.keyword_count ?? 0, 'keywords');
  },

  view,
  // Keywords, topics and instructions may be secrets.
  recorded: ({ config, ...rest }) => ({ ...rest, keyword_count: config.keywords?.length }),
};
