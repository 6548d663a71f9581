import type { FieldsOf, ItemOf, orgs } from '@sallyport/contracts/http-api';
import { RequestError } from '@sallyport/contracts/proto';
import type { Change, Rows } from '@sallyport/platform/db';
import { STARTER_RULES } from '@sallyport/policy/engine';
import { named, OLDEST_FIRST, type Repository } from '../collection';
import { keyEditor } from './keys';

/** Creates an organization with the starter rules, and writes the first record of its audit log. */
export async function createOrg(
  { tx, note }: Change,
  data: { id?: string; name: string; is_default?: boolean },
): Promise<Rows.Org> {
  const org = await tx.org.create({ data });
  const rules = STARTER_RULES.map((rule) => ({ ...rule, conditions: { ...rule.conditions }, org_id: org.id }));
  await tx.policyRule.createMany({ data: rules });
  const details = { starter_rules: STARTER_RULES.map(({ name }) => name) };
  note({ action: 'org_created', object_id: org.id, object_name: data.name, details }, org.id);
  return org;
}

const EXISTING = { name: { not: null } };

/** The operator's view of all organizations. Each change is recorded in the operator's log and in the organization's. */
export const orgRepository: Repository<Rows.Org, FieldsOf<typeof orgs>, ItemOf<typeof orgs>> = {
  list: ({ tx }) => tx.org.findMany({ where: EXISTING, orderBy: OLDEST_FIRST }),
  find: ({ tx }, id) => tx.org.findFirst({ where: { ...EXISTING, id } }),

  async create(context, fields) {
    const org = await createOrg(context, fields);
    const note: Change['note'] = (entry) => context.note(entry, org.id);
    const { shownOnce } = await keyEditor.create({ ...context, orgId: org.id, note }, { name: 'admin', role: 'admin' });
    return { ...org, shownOnce: { admin_key: shownOnce?.key ?? '' } };
  },

  async update({ tx, note, orgId }, { id }, data) {
    if (id !== orgId)
      note({ action: 'org_updated', object_id: id, object_name: data.name, changed_fields: Object.keys(data) }, id);
    return tx.org.update({ where: { id }, data });
  },

  /** The organization's row stays, without a name, because its audit log is kept. */
  async remove({ tx, note }, { id, name, is_default }) {
    if (is_default) throw new RequestError('conflict', 'the default organization cannot be deleted');
    await tx.org.update({ where: { id }, data: { name: null, settings: null } });
    const owned = { where: { org_id: id } };
    await tx.apiKey.deleteMany(owned);
    await tx.user.deleteMany(owned);
    await tx.agent.deleteMany(owned);
    await tx.group.deleteMany(owned);
    await tx.policyRule.deleteMany(owned);
    await tx.dlpRule.deleteMany(owned);
    await tx.dlpRuleVersion.deleteMany(owned);
    await tx.contentFilter.deleteMany(owned);
    await tx.provider.deleteMany(owned);
    await tx.toolPreset.deleteMany(owned);
    await tx.siemSink.deleteMany(owned);
    await tx.approval.deleteMany(owned);
    note({ action: 'org_deleted', object_id: id, object_name: name ?? undefined }, id);
  },

  view: (row) => ({ ...named({ ...row, name: row.name ?? '' }), is_default: row.is_default }),
};
