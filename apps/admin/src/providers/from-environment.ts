import { providers } from '@sallyport/contracts/http-api';
import { newRequestId, SYSTEM_ACTOR } from '@sallyport/platform/audit-records';
import type { Keyring } from '@sallyport/platform/crypto';
import { ConfigWriter, type Database, openProviderKey } from '@sallyport/platform/db';
import { type Settings, StartupError } from '@sallyport/platform/runtime';
import { Editor } from '../collection';
import { providerRepository } from './providers';

/**
 * Gives the default organization a provider for each vendor whose key is in the environment, or updates the stored key.
 */
export async function registerProviders(database: Database, keyring: Keyring, settings: Settings): Promise<void> {
  const given = (['openai', 'anthropic', 'google'] as const).filter((kind) => settings.providerKeys[kind]);
  if (given.length === 0) return;
  const editor = new Editor(providers, providerRepository);
  await database.transaction(async (tx) => {
    await tx.$executeRaw`LOCK TABLE data_key IN EXCLUSIVE MODE`;
    const { id: orgId } = await tx.org.findFirstOrThrow({ where: { is_default: true } });
    const caller = { orgId, keyId: SYSTEM_ACTOR, displayName: SYSTEM_ACTOR, role: 'operator' as const };
    const requestId = newRequestId();
    await new ConfigWriter(database, keyring, () => undefined).apply(tx, { ...caller, requestId }, async (change) => {
      const context = { ...change, caller, orgId, requestId, keyring, settings };
      for (const kind of given) {
        const api_key = settings.providerKeys[kind];
        const row = await tx.provider.findFirst({ where: { org_id: orgId, name: kind } });
        if (!row) await editor.create(context, { name: kind, kind, api_key, allow_unlisted_models: true });
        else if (row.kind !== kind)
          throw new StartupError(
            `SALLYPORT_${kind.toUpperCase()}_API_KEY is set, but the provider "${kind}" is of the kind ${row.kind}`,
          );
        else if (openProviderKey(keyring, row) !== api_key) await editor.update(context, row, { api_key });
      }
    });
  });
}
