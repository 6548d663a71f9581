import type { FieldsOf, ItemOf, users } from '@sallyport/contracts/http-api';
import type { Rows } from '@sallyport/platform/db';
import { named, OLDEST_FIRST, type Repository } from '../collection';
import { requireKnown } from '../references';
import { requireAnOperator, requireRole } from './grants';
import { keyEditor } from './keys';

export const userRepository: Repository<Rows.User, FieldsOf<typeof users>, ItemOf<typeof users>> = {
  list: ({ tx, orgId }) => tx.user.findMany({ where: { org_id: orgId }, orderBy: OLDEST_FIRST }),
  find: ({ tx, orgId }, id) => tx.user.findFirst({ where: { org_id: orgId, id } }),

  async create(scope, fields) {
    await requireKnown(scope, 'group', 'group_ids', fields.group_ids);
    return scope.tx.user.create({ data: { ...fields, org_id: scope.orgId } });
  },

  async update(scope, { id }, patch) {
    // Locking a user stops the user's keys, so it takes a role that could stop each of them.
    for (const { role } of await scope.tx.apiKey.findMany({ where: { user_id: id } })) requireRole(scope.caller, role);
    await requireKnown(scope, 'group', 'group_ids', patch.group_ids);
    const row = await scope.tx.user.update({ where: { id }, data: patch });
    await requireAnOperator(scope);
    return row;
  },

  /** A user's keys go with the user. */
  async remove(scope, { id }) {
    for (const key of await scope.tx.apiKey.findMany({ where: { user_id: id } })) await keyEditor.remove(scope, key);
    await scope.tx.user.delete({ where: { id } });
  },

  view: (row) => ({ ...named(row), email: row.email, group_ids: row.group_ids, status: row.status }),
};
