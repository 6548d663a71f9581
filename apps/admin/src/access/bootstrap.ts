import { randomUUID } from 'node:crypto';
import { newRequestId, SYSTEM_ACTOR } from '@sallyport/platform/audit-records';
import { type Keyring, newApiKey } from '@sallyport/platform/crypto';
import { type Author, type Change, ConfigWriter, type Database } from '@sallyport/platform/db';
import { StartupError } from '@sallyport/platform/runtime';
import { createOrg } from './orgs';

/**
 * Creates the default organization and its operator key on the first start. On later starts, a changed `adminKey`
 * replaces that key and an unchanged one does nothing, so a deleted key stays deleted. Returns the key if one was
 * generated.
 */
export function bootstrap(
  database: Database,
  keyring: Keyring,
  adminKey: string | undefined,
): Promise<string | undefined> {
  return database.transaction(async (tx) => {
    await tx.$executeRaw`LOCK TABLE data_key IN EXCLUSIVE MODE`;
    const existing = await tx.org.findFirst({ where: { is_default: true } });
    const { admin_key_last_seen } = await tx.installation.findFirstOrThrow();
    const key = adminKey ?? newApiKey();
    const hash = keyring.fingerprint(key);
    if (existing && (adminKey === undefined || hash === admin_key_last_seen)) return undefined;

    const orgId = existing?.id ?? randomUUID();
    await new ConfigWriter(database, keyring, () => undefined).apply(tx, systemAuthor(orgId), async (change) => {
      if (!existing) await createOrg(change, { id: orgId, name: 'default', is_default: true });
      await setOperatorKey(change, orgId, hash);
    });
    await tx.installation.update({ where: { id: 1 }, data: { admin_key_last_seen: hash } });
    return adminKey === undefined ? key : undefined;
  });
}

/** Replaces the first operator key with a new one, which is valid until SALLYPORT_ADMIN_KEY next changes. */
export async function resetOperatorKey(database: Database, keyring: Keyring): Promise<string> {
  const { id } = await database.run((db) => db.org.findFirstOrThrow({ where: { is_default: true } }));
  const key = newApiKey();
  await new ConfigWriter(database, keyring, () => undefined).commit(systemAuthor(id), (change) =>
    setOperatorKey(change, id, keyring.fingerprint(key)),
  );
  return key;
}

function systemAuthor(orgId: string): Author {
  return { orgId, keyId: SYSTEM_ACTOR, displayName: SYSTEM_ACTOR, requestId: newRequestId() };
}

async function setOperatorKey({ tx, note }: Change, orgId: string, hash: string): Promise<void> {
  const holder = await tx.apiKey.findUnique({ where: { hash } });
  if (holder?.role === 'operator') return;
  if (holder) throw new StartupError(`SALLYPORT_ADMIN_KEY holds a key with the role ${holder.role}, not an operator's`);

  const previous = await tx.apiKey.findFirst({ where: { is_bootstrap: true } });
  const usable = { hash, role: 'operator', active: true, expires_at: null, user_id: null };
  const taken = await tx.apiKey.count({ where: { org_id: orgId, name: 'operator' } });
  const name = taken > 0 ? `operator-${randomUUID().slice(0, 8)}` : 'operator';
  const key = previous
    ? await tx.apiKey.update({ where: { id: previous.id }, data: usable })
    : await tx.apiKey.create({ data: { ...usable, org_id: orgId, name, is_bootstrap: true } });
  note({
    action: previous ? 'key_updated' : 'key_created',
    object_id: key.id,
    object_name: key.name,
    details: { role: key.role },
  });
}
