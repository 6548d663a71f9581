import { killSwitch, type ProviderSwitch } from '@sallyport/contracts/http-api';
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

type Row = Rows.Provider & { models: Rows.Model[] };

function stateOf({ name, models, disabled_at, disabled_reason }: Row): ProviderSwitch {
  const disabled = models.filter((model) => model.disabled_at !== null);
  const active = models.length > 0 ? disabled.length === models.length : disabled_at !== null;
  return {
    provider: name,
    kill_switch_active: active,
    model_count: models.length,
    disabled_count: disabled.length,
    disabled_reason: active ? (disabled_reason ?? disabled[0]?.disabled_reason ?? null) : null,
  };
}

async function find({ tx, orgId }: ReadContext, name = ''): Promise<Row> {
  const row = await tx.provider.findFirst({ where: { org_id: orgId, name }, include: { models: true } });
  if (!row) throw new RequestError('not_found', 'Provider not found');
  return row;
}

/** Switches a provider and its models off or on. A model that is already off keeps its own time and reason. */
async function setSwitch(
  context: WriteContext,
  name: string | undefined,
  request: SwitchRequest,
): Promise<{ provider: string; count: number; at: string }> {
  const { tx } = context;
  const provider = await find(context, name);
  const now = new Date();
  const data = columnsOf(request, now);
  const models = provider.models.filter((model) => wouldChange(request, model));
  await tx.model.updateMany({ where: { id: { in: models.map(({ id }) => id) } }, data });
  for (const model of models) recordSwitch(context, request, provider.name, model);
  if (wouldChange(request, provider)) {
    await tx.provider.update({ where: { id: provider.id }, data });
    if (models.length === 0) recordSwitch(context, request, provider.name, { id: provider.id, model_id: '*' });
  }
  return {
    provider: provider.name,
    count: models.length,
    at: ((request.off && provider.disabled_at) || now).toISOString(),
  };
}

export const providerOperations: Operation[] = [
  readOperation(killSwitch.providers, async ({ tx, orgId }) => {
    const providers = await tx.provider.findMany({
      where: { org_id: orgId },
      include: { models: true },
      orderBy: { name: 'asc' },
    });
    return providers.map(stateOf);
  }),
  readOperation(killSwitch.provider, async (context, { params }) => {
    const row = await find(context, params.provider);
    const unlisted = { kill_switch_active: row.disabled_at !== null, disabled_reason: row.disabled_reason };
    return { ...stateOf(row), unlisted_models: row.allow_unlisted_models ? unlisted : null };
  }),
  writeOperation(killSwitch.disableProvider, async (context, { params, body }) => {
    const { provider, count, at } = await setSwitch(context, params.provider, { off: true, ...body });
    return { provider, models_disabled: count, disabled_at: at };
  }),
  writeOperation(killSwitch.enableProvider, async (context, { params, body }) => {
    const { provider, count, at } = await setSwitch(context, params.provider, { off: false, ...body });
    return { provider, models_enabled: count, enabled_at: at };
  }),
];
