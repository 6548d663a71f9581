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

/** A model that comes to a provider whose kill switch is set is switched off too. */
function joining({ id, disabled_at, disabled_reason }: Rows.Provider): {
  provider_id: string;
  disabled_at?: Date;
  disabled_reason?: string | null;
} {
  return { provider_id: id, ...(disabled_at && { disabled_at, disabled_reason }) };
}

/** A name that leaves the catalogue becomes an unlisted model, which has no switch of its own. */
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

  async create(scope, { provider, ...fields }) {
    await requireFallbacks(scope, fields.fallbacks);
    return scope.tx.model.create({ data: { ...fields, ...joining(await providerNamed(scope, provider)) }, include });
  },

  async update(scope, row, { provider: given, ...patch }) {
    await requireFallbacks(scope, patch.fallbacks);
    const provider = given === undefined ? row.provider : await providerNamed(scope, given);
    const [from, to] = [`${row.provider.name}/${row.model_id}`, `${provider.name}/${patch.model_id ?? row.model_id}`];
    if (from !== to) {
      keepSwitchedOff(row);
      await releaseName(scope, 'model', from, to);
    }
    return scope.tx.model.update({
      where: { id: row.id },
      data: { ...patch, ...(from !== to && joining(provider)) },
      include,
    });
  },

  async remove(scope, row) {
    const { id, provider, model_id } = row;
    keepSwitchedOff(row);
    await releaseName(scope, 'model', `${provider.name}/${model_id}`);
    await scope.tx.model.delete({ where: { id } });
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
