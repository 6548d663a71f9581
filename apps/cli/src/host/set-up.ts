import { bootstrap, registerProviders } from '@sallyport/admin-service';
import type { Keyring } from '@sallyport/platform/crypto';
import { type Database, type MasterKeySource, migrate, openKeyring } from '@sallyport/platform/db';
import type { Settings } from '@sallyport/platform/runtime';

export interface SetUp {
  readonly keyring: Keyring;
  /** Only on the start that generated it. */
  readonly newOperatorKey?: string;
}

/** Brings a database from any earlier state, or none, to ready. */
export async function setUp(database: Database, settings: Settings, masterKey: MasterKeySource): Promise<SetUp> {
  await migrate(database);
  const keyring = await openKeyring(database, masterKey);
  const newOperatorKey = await bootstrap(database, keyring, settings.adminKey);
  // At once, since only its hash is stored and the rest of the start may yet fail.
  if (newOperatorKey) console.log(`\nOperator key (shown only once): ${newOperatorKey}`);
  await registerProviders(database, keyring, settings);
  return { keyring, newOperatorKey };
}
