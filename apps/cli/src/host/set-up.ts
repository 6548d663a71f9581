import { bootstrap, registerProviders } from '@sallyport/admin-service';
import type { Keyring } from '@sallyport/platform/crypto';
import { type Database, type MasterKeySource, migrate, openKeyring } from '@sallyport/platform/db';
import type { Settings } from '@sallyport/platform/runtime';

export interface SetUp {
  readonly keyring: Keyring;
  /** Set only on the start that generated the key. */
  readonly newOperatorKey?: string;
}

/** Migrates the database and creates whatever a first start needs. It is safe to run again. */
export async function setUp(database: Database, settings: Settings, masterKey: MasterKeySource): Promise<SetUp> {
  await migrate(database);
  const keyring = await openKeyring(database, masterKey);
  const newOperatorKey = await bootstrap(database, keyring, settings.adminKey);
  // Print the key now, since only its hash is stored and the rest of the start may still fail.
  if (newOperatorKey) console.log(`\nOperator key (shown only once): ${newOperatorKey}`);
  await registerProviders(database, keyring, settings);
  return { keyring, newOperatorKey };
}
