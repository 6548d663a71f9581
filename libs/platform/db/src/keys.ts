import { Keyring, type WrappedKeys } from '@sallyport/platform/crypto';
import { StartupError } from '@sallyport/platform/runtime';
import type { PoolClient } from 'pg';
import type { Database } from './database';
import { inTransaction } from './migrate';

export interface MasterKey {
  readonly key: string;
  /** The variable or file that it came from. */
  readonly origin: string;
}

/** Returns the master key. `isNew` is true when the database has no keys yet, so a master key may be generated. */
export type MasterKeySource = (isNew: boolean) => MasterKey;

/** Unwraps the deployment's keys, making them on a first start. */
export async function openKeyring(database: Database, masterKey: MasterKeySource): Promise<Keyring> {
  const { stored, master } = await inTransaction(database, async (client) => {
    const stored = await lockKeys(client);
    const master = masterKey(!stored);
    return { master, stored: stored ?? (await storeKeys(client, Keyring.generate().wrap(master.key))) };
  });
  return unwrap(stored, master);
}

/** Wraps the same keys under another master key, in one step. */
export function rewrapKeys(database: Database, current: MasterKey, next: string): Promise<void> {
  return inTransaction(database, async (client) => {
    await storeKeys(client, (await requireKeyring(client, current)).wrap(next));
  });
}

/** Like `openKeyring`, but runs inside the caller's transaction and fails if the database has no keys. */
export async function requireKeyring(client: PoolClient, master: MasterKey): Promise<Keyring> {
  const stored = await lockKeys(client);
  if (!stored) throw new StartupError('the database has no keys, since Sallyport has never started on it');
  return unwrap(stored, master);
}

function unwrap(stored: WrappedKeys, { key, origin }: MasterKey): Keyring {
  const keyring = Keyring.unwrap(stored, key);
  if (!keyring) throw new StartupError(`${origin} is not the master key of this database`);
  return keyring;
}

async function lockKeys(client: PoolClient): Promise<WrappedKeys | undefined> {
  await client.query('LOCK TABLE data_key IN EXCLUSIVE MODE');
  const [salted] = (await client.query<Pick<WrappedKeys, 'salt'>>('SELECT key_salt AS salt FROM installation')).rows;
  const { rows: keys } = await client.query<WrappedKeys['keys'][number]>('SELECT name, wrapped FROM data_key');
  return salted && { ...salted, keys };
}

async function storeKeys(client: PoolClient, stored: WrappedKeys): Promise<WrappedKeys> {
  await client.query('INSERT INTO installation (key_salt) VALUES ($1) ON CONFLICT (id) DO UPDATE SET key_salt = $1', [
    stored.salt,
  ]);
  for (const { name, wrapped } of stored.keys) {
    await client.query(
      'INSERT INTO data_key (name, wrapped) VALUES ($1, $2) ON CONFLICT (name) DO UPDATE SET wrapped = $2',
      [name, wrapped],
    );
  }
  return stored;
}
