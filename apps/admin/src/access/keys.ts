import { type FieldsOf, type ItemOf, keys, type Patch } from '@sallyport/contracts/http-api';
import type { ReadContext } from '@sallyport/platform/admin-rpc';
import { newApiKey } from '@sallyport/platform/crypto';
import type { Rows } from '@sallyport/platform/db';
import { Editor, named, OLDEST_FIRST, type Repository } from '../collection';
import { requireKnown } from '../references';
import { type KeyLimits, limitsOfCaller, requireAnOperator, requireRole, requireWithin } from './grants';

type Fields = FieldsOf<typeof keys>;

/** Validates the given fields of a key. Also returns the caller's limits, which a new key inherits by default. */
async function checked<Given extends Patch<Fields>>(
  context: ReadContext,
  given: Given,
): Promise<{ data: Omit<Given, 'expires_at'> & Partial<KeyLimits>; inherited: KeyLimits }> {
  const { expires_at, ...rest } = given;
  if (given.role) requireRole(context.caller, given.role);
  await requireKnown(context, 'user', 'user_id', given.user_id);
  await requireKnown(context, 'agent', 'agent_id', given.agent_id);
  await requireKnown(context, 'group', 'group_ids', given.group_ids);
  const data = {
    ...rest,
    ...(expires_at !== undefined && { expires_at: expires_at === null ? null : new Date(expires_at) }),
  };
  const inherited = await limitsOfCaller(context);
  requireWithin(inherited, data);
  return { data, inherited };
}

export const keyRepository: Repository<Rows.ApiKey, Fields, ItemOf<typeof keys>> = {
  list: ({ tx, orgId }) => tx.apiKey.findMany({ where: { org_id: orgId }, orderBy: OLDEST_FIRST }),
  find: ({ tx, orgId }, id) => tx.apiKey.findFirst({ where: { org_id: orgId, id } }),

  async create(context, fields) {
    const { data, inherited } = await checked(context, fields);
    const key = newApiKey();
    const hash = context.keyring.fingerprint(key);
    const row = await context.tx.apiKey.create({ data: { ...inherited, ...data, org_id: context.orgId, hash } });
    return { ...row, shownOnce: { key } };
  },

  async update(context, { id, role }, patch) {
    requireRole(context.caller, role);
    const row = await context.tx.apiKey.update({ where: { id }, data: (await checked(context, patch)).data });
    await requireAnOperator(context);
    return row;
  },

  async remove(context, { id, role }) {
    requireRole(context.caller, role);
    await context.tx.apiKey.delete({ where: { id } });
    await requireAnOperator(context);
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
