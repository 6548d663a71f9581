import { type FieldsOf, type ItemOf, keys, type Patch } from '@sallyport/contracts/http-api';
import type { ReadContext } from '@sallyport/platform/admin-rpc';
import { newApiKey } from '@sallyport/platform/crypto';
import type { Rows } from '@sallyport/platform/db';
import { Editor, named, OLDEST_FIRST, type Repository } from '../collection';
import { requireKnown } from '../references';
import { type Bounds, boundsOf, requireAnOperator, requireRole, requireWithin } from './grants';

type Fields = FieldsOf<typeof keys>;

/** Checks some fields of a key, and gives the limits that it then has where none is given. */
async function checked<Given extends Patch<Fields>>(
  scope: ReadContext,
  given: Given,
): Promise<{ data: Omit<Given, 'expires_at'> & Partial<Bounds>; inherited: Bounds }> {
  const { expires_at, ...rest } = given;
  if (given.role) requireRole(scope.caller, given.role);
  await requireKnown(scope, 'user', 'user_id', given.user_id);
  await requireKnown(scope, 'agent', 'agent_id', given.agent_id);
  await requireKnown(scope, 'group', 'group_ids', given.group_ids);
  const data = {
    ...rest,
    ...(expires_at !== undefined && { expires_at: expires_at === null ? null : new Date(expires_at) }),
  };
  const inherited = await boundsOf(scope);
  requireWithin(inherited, data);
  return { data, inherited };
}

export const keyRepository: Repository<Rows.ApiKey, Fields, ItemOf<typeof keys>> = {
  list: ({ tx, orgId }) => tx.apiKey.findMany({ where: { org_id: orgId }, orderBy: OLDEST_FIRST }),
  find: ({ tx, orgId }, id) => tx.apiKey.findFirst({ where: { org_id: orgId, id } }),

  async create(scope, fields) {
    const { data, inherited } = await checked(scope, fields);
    const key = newApiKey();
    const hash = scope.keyring.fingerprint(key);
    const row = await scope.tx.apiKey.create({ data: { ...inherited, ...data, org_id: scope.orgId, hash } });
    return { ...row, shownOnce: { key } };
  },

  async update(scope, { id, role }, patch) {
    requireRole(scope.caller, role);
    const row = await scope.tx.apiKey.update({ where: { id }, data: (await checked(scope, patch)).data });
    await requireAnOperator(scope);
    return row;
  },

  async remove(scope, { id, role }) {
    requireRole(scope.caller, role);
    await scope.tx.apiKey.delete({ where: { id } });
    await requireAnOperator(scope);
  },

  view: (row) => ({
    ...named(row),
    role: row.role,
    user_id: row.user_id,
    agent_id: row.agent_id,
    group_ids: row.group_ids,
    active: row.active,
    expires_at: row.expires_at?.toISOString() ?? null,
    rate_limit_per_minute: row.rate_limit_per_minute,
    monthly_quota: row.monthly_quota,
  }),
};

export const keyEditor = new Editor(keys, keyRepository);
