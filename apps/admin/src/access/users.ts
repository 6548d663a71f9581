import type { FieldsOf, ItemOf, users } from '@sallyport/contracts/http-api';
import type { Rows } from '@sallyport/platform/db';
import { named, OLDEST_FIRST, type Repository } from '../collection';
import { requireKnown } from '../references';
import { requireAnOperator, requireRole } from './grants';
import { keyEditor } from './keys';

export const userRepository: Repository<Rows.User, FieldsOf<typeof users>, ItemOf<typeof users>> = {
  list: ({ tx, orgId }) => tx.user.findMany({ where: { org_id: orgId }, orderBy: OLDEST_FIRST }),
  find: ({ tx, orgId }, id) => tx.user.findFirst({ where: { org_id: orgId, id } }),

  async create(context, fields) {
    await requireKnown(context, 'group', 'group_ids', fields.group_ids);
    return context.tx.user.create({ data: { ...fields, org_id: context.orgId } });
  },

  async update(context, { id }, patch) {
    // Locking a user disables the user's keys, so the caller's role must be allowed to disable each of them.
    for (const { role } of await context.tx.apiKey.findMany({ where: { user_id: id } }))
      requireRole(context.caller, role);
    await requireKnown(context, 'group', 'group_ids', patch.group_ids);
    const row = await context.tx.user.update({ where: { id }, data: patch });
    await requireAnOperator(context);
    return row;
  },

  /** Deleting a user deletes the user's keys too. */
  async remove(context, { id }) {
    for (const key of await context.tx.apiKey.findMany({ where: { user_id: id } }))
      await keyEditor.remove(context, key);
    await context.tx.user.delete({ where: { id } });
  },

  view: (row) => ({ ...named(row), email: row.email, group_ids: row.group_ids, status: row.status }),
};
