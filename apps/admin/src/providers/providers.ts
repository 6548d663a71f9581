import { randomUUID } from 'node:crypto';
import type { FieldsOf, ItemOf, providers } from '@sallyport/contracts/http-api';
import { RequestError } from '@sallyport/contracts/proto';
import type { ReadContext } from '@sallyport/platform/admin-rpc';
import { type Rows, sealProviderKey } from '@sallyport/platform/db';
import { requireAllowed } from '../allowed-address';
import { named, OLDEST_FIRST, type Repository } from '../collection';
import { releaseName } from './model-names';

function requireUrlFor(kind: string, url: string | null | undefined): void {
  if (!url && (kind === 'azure' || kind === 'openai_compatible'))
    throw new RequestError('invalid', `base_url is required for the kind ${kind}`);
}

function keyColumn(
  { keyring }: ReadContext,
  id: string,
  key: string | null | undefined,
): Uint8Array<ArrayBuffer> | null | undefined {
  if (key === undefined) return undefined;
  return key ? sealProviderKey(keyring, id, key) : null;
}

export const providerRepository: Repository<Rows.Provider, FieldsOf<typeof providers>, ItemOf<typeof providers>> = {
  list: ({ tx, orgId }) => tx.provider.findMany({ where: { org_id: orgId }, orderBy: OLDEST_FIRST }),
  find: ({ tx, orgId }, id) => tx.provider.findFirst({ where: { org_id: orgId, id } }),

  async create(context, fields) {
    requireUrlFor(fields.kind, fields.base_url);
    requireAllowed(context, 'base_url', fields.base_url);
    const id = randomUUID();
    return context.tx.provider.create({
      data: { ...fields, id, org_id: context.orgId, api_key: keyColumn(context, id, fields.api_key) },
    });
  },

  async update(context, row, patch) {
    const { kind, base_url, name } = { ...row, ...patch };
    requireUrlFor(kind, base_url);
    requireAllowed(context, 'base_url', patch.base_url);
    if (name !== row.name) await releaseName(context, 'provider', row.name, name);
    return context.tx.provider.update({
      where: { id: row.id },
      data: { ...patch, api_key: keyColumn(context, row.id, patch.api_key) },
    });
  },

  /** Deleting a provider deletes its models too. */
  async remove(context, { id, name }) {
    await releaseName(context, 'provider', name);
    await context.tx.provider.delete({ where: { id } });
  },

  view: (row) => ({
    ...named(row),
    kind: row.kind,
    base_url: row.base_url,
    has_api_key: row.api_key !== null,
    allow_unlisted_models: row.allow_unlisted_models,
    extra_fields: row.extra_fields,
  }),
  // The query string stays out of the audit log, because it may hold a key.
  recorded: (item) => ({ ...item, base_url: item.base_url?.replace(/\?.*/s, '') }),
};
