import type { FieldsOf, groups, ItemOf } from '@sallyport/contracts/http-api';
import type { Rows } from '@sallyport/platform/db';
import { named, OLDEST_FIRST, type Repository } from '../collection';
import { refuseIfUsed, rulesNaming } from '../references';

export const groupRepository: Repository<Rows.Group, FieldsOf<typeof groups>, ItemOf<typeof groups>> = {
  list: ({ tx, orgId }) => tx.group.findMany({ where: { org_id: orgId }, orderBy: OLDEST_FIRST }),
  find: ({ tx, orgId }, id) => tx.group.findFirst({ where: { org_id: orgId, id } }),
  create: ({ tx, orgId }, fields) => tx.group.create({ data: { ...fields, org_id: orgId } }),
  update: ({ tx }, { id }, data) => tx.group.update({ where: { id }, data }),

  /** Deleting a group also removes it from its keys and users. */
  async remove(context, { id }) {
    const { tx, orgId } = context;
    refuseIfUsed('group', {
      'policy rule': await rulesNaming(context, ['group_ids', 'except_group_ids'], id),
      'content filter': await tx.contentFilter.findMany({
        where: { org_id: orgId, group_id: id },
        select: { name: true },
      }),
    });
    await tx.$executeRaw`UPDATE api_key SET group_ids = array_remove(group_ids, ${id}) WHERE org_id = ${orgId} AND ${id} = ANY(group_ids)`;
    await tx.$executeRaw`UPDATE org_user SET group_ids = array_remove(group_ids, ${id}) WHERE org_id = ${orgId} AND ${id} = ANY(group_ids)`;
    await tx.group.delete({ where: { id } });
  },

  view: named,
};
