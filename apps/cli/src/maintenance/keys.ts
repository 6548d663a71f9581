import { existsSync, renameSync } from 'node:fs';
import { resetOperatorKey } from '@sallyport/admin-service';
import {
  type Database,
  inTransaction,
  type MasterKey,
  migrate,
  requireKeyring,
  rewrapKeys,
} from '@sallyport/platform/db';
import { Lifecycle, StartupError } from '@sallyport/platform/runtime';
import { type DataFolder, MASTER_KEY_FILE } from '../host/data-folder';
import { hasLocalDatabase, LOCAL } from '../host/local-stores';
import { storedMajorVersion } from '../mesh/postgres';
import { Deployment, type Target } from './deployment';

const NEXT_KEY_FILE = `${MASTER_KEY_FILE}.next`;

export function resetOperator(target: Target): Promise<void> {
  return Lifecycle.runToEnd(async (lifecycle) => {
    const deployment = new Deployment(lifecycle, target);
    const database = await deployment.existingDatabase();
    await migrate(database);
    const keyring = await inTransaction(database, (client) => requireKeyring(client, deployment.masterKey));
    const key = await resetOperatorKey(database, keyring);
    console.log(`The first operator key of ${deployment.name} has been replaced.`);
    console.log(`Operator key (shown only once): ${key}`);
  });
}

/**
 * Changes the master key. After every step, a key on disk opens the database, and running the command again finishes an
 * interrupted rotation.
 */
export function rotateMaster(target: Target): Promise<void> {
  return Lifecycle.runToEnd(async (lifecycle) => {
    const deployment = new Deployment(lifecycle, target);
    const { masterKey: given, newMasterKey } = deployment.settings;
    if (given && !newMasterKey) throw new StartupError('set SALLYPORT_NEW_MASTER_KEY to the key that is to replace it');
    if (given && given === newMasterKey) throw new StartupError('SALLYPORT_NEW_MASTER_KEY is the key in use');
    const database = await deployment.existingDatabase();
    const data = given ? undefined : deployment.data;
    if (data) requireSoleUser(data, target);

    const next = newMasterKey ?? deployment.data.secret(NEXT_KEY_FILE);
    if (!(await opens(database, { key: next, origin: '' }))) await rewrapKeys(database, deployment.masterKey, next);
    console.log(`The master key of ${deployment.name} has been changed.`);

    if (data && existsSync(data.file(MASTER_KEY_FILE))) {
      const retired = data.file(`${MASTER_KEY_FILE}.until-${new Date().toISOString().replace(/[-:]|\.\d+/g, '')}`);
      renameSync(data.file(MASTER_KEY_FILE), retired);
      console.log(`Earlier backups need the old key. Move ${retired} to a safe place.`);
    }
    if (newMasterKey) return console.log('Set SALLYPORT_MASTER_KEY to the new key before any process starts again.');
    renameSync(deployment.data.file(NEXT_KEY_FILE), deployment.data.file(MASTER_KEY_FILE));
    console.log(`Keep a copy of the new one, ${deployment.data.file(MASTER_KEY_FILE)}.`);
  });
}

/** `serve` and `mesh` share a data folder's key file, so changing it for one would lock the other out. */
function requireSoleUser(data: DataFolder, { mesh }: Target): void {
  if (!(mesh ? hasLocalDatabase(data) : storedMajorVersion(data))) return;
  const other = data.file(mesh ? LOCAL.database : 'postgres');
  throw new StartupError(`${MASTER_KEY_FILE} also opens the database in ${other}; move that folder away first`);
}

function opens(database: Database, master: MasterKey): Promise<boolean> {
  return inTransaction(database, (client) => requireKeyring(client, master)).then(
    () => true,
    () => false,
  );
}
