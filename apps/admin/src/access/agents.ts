import type { agents, FieldsOf, ItemOf } from '@sallyport/contracts/http-api';
import { Prisma, type Rows } from '@sallyport/platform/db';
import { named, OLDEST_FIRST, type Repository } from '../collection';
import { refuseIfUsed, rulesNaming } from '../references';

function toolsColumn(tools: string[] | null | undefined): string[] | typeof Prisma.DbNull | undefined {
  return tools === null ? Prisma.DbNull : tools;
}

export const agentRepository: Repository<Rows.Agent, FieldsOf<typeof agents>, ItemOf<typeof agents>> = {
  list: ({ tx, orgId }) => tx.agent.findMany({ where: { org_id: orgId }, orderBy: OLDEST_FIRST }),
  find: ({ tx, orgId }, id) => tx.agent.findFirst({ where: { org_id: orgId, id } }),
  create: ({ tx, orgId }, fields) =>
    tx.agent.create({ data: { ...fields, allowed_tools: toolsColumn(fields.allowed_tools), org_id: orgId } }),
  update: ({ tx }, { id }, patch) =>
    tx.agent.update({ where: { id }, data: { ...patch, allowed_tools: toolsColumn(patch.allowed_tools) } }),

  async remove(context, { id }) {
    refuseIfUsed('agent', {
      key: await context.tx.apiKey.findMany({ where: { agent_id: id } }),
      'policy rule': await rulesNaming(context, ['agent_ids'], id),
    });
    await context.tx.agent.delete({ where: { id } });
  },

  view: (row) => ({
    ...named(row),
    allowed_tools: row.allowed_tools as string[] | null,
    monthly_request_cap: row.monthly_request_cap,
  }),
};
