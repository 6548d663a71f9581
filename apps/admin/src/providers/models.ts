import type { FieldsOf, ItemOf, models } from '@sallyport/contracts/http-api';
import { RequestError } from '@sallyport/contracts/proto';
import type { ReadContext } from '@sallyport/platform/admin-rpc';
import type { Rows } from '@sallyport/platform/db';
import { OLDEST_FIRST, type Repository } from '../collection';
import { releaseName, requireFallbacks } from './model-names';

type Row = Rows.Model & { provider: Rows.Provider };

const include = { provider: true };

async function providerNamed({ tx, orgId }: ReadContext, name: string): Promise<Rows.Provider> {
  const provider = await tx.provider.findFirst({ where: { org_id: orgId, OR: [{ name }, { id: name }] } });
  if (!provider) throw new RequestError('invalid', `provider names an unknown provider: ${name}`);
  return provider;
}

/** The columns for a model that is added or moved to a provider. If the provider is switched off, so is the model. */
function columnsUnder({ id, disabled_at, disabled_reason }: Rows.Provider): {
  provider_id: string;
  disabled_at?: Date;
  disabled_reason?: string | null;
} {
  return { provider_id: id, ...(disabled_at && { disabled_at, disabled_reason }) };
}

/** Throws if removing a switched-off model's name from the catalogue would let it be served as an unlisted model. */
function keepSwitchedOff({ disabled_at, provider }: Row): void {
  if (disabled_at && provider.allow_unlisted_models && !provider.disabled_at)
    throw new RequestError(
      'conflict',
      'the model is switched off, and would be served again as an unlisted model; enable it first, or set is_active to false to retire it',
    );
}

export const modelRepository: Repository<Row, FieldsOf<typeof models>, ItemOf<typeof models>> = {
  list: ({ tx, orgId }) =>
    tx.model.findMany({ where: { provider: { org_id: orgId } }, include, orderBy: OLDEST_FIRST }),
  find: ({ tx, orgId }, id) => tx.model.findFirst({ where: { id, provider: { org_id: orgId } }, include }),

  async create(context, { provider, ...fields }) {
    await requireFallbacks(context, fields.fallbacks);
    return context.tx.model.create({
      data: { ...fields, ...columnsUnder(await providerNamed(context, provider)) },
      include,
    });
  },

  async update(context, row, { provider: given, ...patch }) {
    await requireFallbacks(context, patch.fallbacks);
    const provider = given === undefined ? row.provider : await providerNamed(context, given);
    const [from, to] = [`${row.provider.name}/${row.model_id}`, `${provider.name}/${patch.model_id ?? row.model_id}`];
    if (from !== to) {
      keepSwitchedOff(row);
      await releaseName(context, 'model', from, to);
    }
    return context.tx.model.update({
      where: { id: row.id },
      data: { ...patch, ...(from !== to && columnsUnder(provider)) },
      include,
    });
  },

  async remove(context, row) {
    const { id, provider, model_id } = row;
    keepSwitchedOff(row);
    await releaseName(context, 'model', `${provider.name}/${model_id}`);
    await context.tx.model.delete({ where: { id } });
  },

  view: ({ id, provider, model_id, display_name, is_active, fallbacks, created_at }) => ({
    id,
    provider: provider.name,
    model_id,
    display_name: display_name ?? model_id,
    is_active,
    fallbacks,
    created_at: created_at.toISOString(),
  }),
  duplicate: 'model_id is already in the catalogue for this provider',
};
