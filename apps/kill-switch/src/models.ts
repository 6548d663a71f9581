import { killSwitch, type ModelSwitch } from '@sallyport/contracts/http-api';
import { RequestError } from '@sallyport/contracts/proto';
import {
  type Operation,
  type ReadContext,
  readOperation,
  type WriteContext,
  writeOperation,
} from '@sallyport/platform/admin-rpc';
import type { Rows } from '@sallyport/platform/db';
import { columnsOf, recordSwitch, type SwitchRequest, wouldChange } from './switch-request';

type Row = Rows.Model & { provider: Rows.Provider };

const include = { provider: true };

function stateOf({ id, provider, model_id, display_name, is_active, disabled_at, disabled_reason }: Row): ModelSwitch {
  return {
    id,
    provider: provider.name,
    model_id,
    display_name: display_name ?? model_id,
    is_active,
    kill_switch_active: disabled_at !== null,
    kill_switch_disabled_at: disabled_at?.toISOString() ?? null,
    disabled_reason,
  };
}

async function find({ tx, orgId }: ReadContext, id = ''): Promise<Row> {
  const row = await tx.model.findFirst({ where: { id, provider: { org_id: orgId } }, include });
  if (!row) throw new RequestError('not_found', 'Model not found');
  return row;
}

async function setSwitch(context: WriteContext, id: string | undefined, request: SwitchRequest): Promise<ModelSwitch> {
  const row = await find(context, id);
  if (!wouldChange(request, row)) return stateOf(row);
  recordSwitch(context, request, row.provider.name, row);
  return stateOf(
    await context.tx.model.update({ where: { id: row.id }, data: columnsOf(request, new Date()), include }),
  );
}

export const modelOperations: Operation[] = [
  readOperation(killSwitch.models, async ({ tx, orgId }) => {
    const rows = await tx.model.findMany({
      where: { provider: { org_id: orgId } },
      include,
      orderBy: { model_id: 'asc' },
    });
    return rows.map(stateOf);
  }),
  readOperation(killSwitch.model, async (context, { params }) => stateOf(await find(context, params.id))),
  writeOperation(killSwitch.disableModel, (context, { params, body }) =>
    setSwitch(context, params.id, { off: true, ...body }),
  ),
  writeOperation(killSwitch.enableModel, (context, { params, body }) =>
    setSwitch(context, params.id, { off: false, ...body }),
  ),
];
