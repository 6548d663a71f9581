import { resolve, sep } from 'node:path';
import { FileTables, journalledRecords, type TableName, TABLES } from '@sallyport/platform/bus';
import { dump, inTransaction, requireKeyring } from '@sallyport/platform/db';
import { Lifecycle, StartupError } from '@sallyport/platform/runtime';
import { MASTER_KEY_FILE, MASTER_KEY_VARIABLE } from '../host/data-folder';
import { LOCAL } from '../host/local-stores';
import { type Part, writeBackup } from './backup-file';
import { Deployment } from './deployment';

const BATCH_SIZE = 200;

function* inBatches<T>(items: Iterable<T>): Generator<T[]> {
  let batch: T[] = [];
  for (const item of items) {
    if (batch.push(item) < BATCH_SIZE) continue;
    yield batch;
    batch = [];
  }
  if (batch.length > 0) yield batch;
}

/** Backs up everything that `serve` stores: the database, the audit records still in the journal, and the counters. */
export function backup(file: string, { withMasterKey }: { withMasterKey?: boolean }): Promise<void> {
  return Lifecycle.runToEnd(async (lifecycle) => {
    const deployment = new Deployment(lifecycle, {});
    const { dataDir, masterKey: given } = deployment.settings;
    if (resolve(file).startsWith(dataDir + sep)) throw new StartupError('a backup must lie outside the data folder');
    const database = await deployment.existingDatabase();
    const { data } = deployment;
    const master = withMasterKey ? deployment.masterKey : undefined;
    if (master) await inTransaction(database, (client) => requireKeyring(client, master));

    await writeBackup(file, async (writePart) => {
      const write = (part: Part): Promise<void> => (lifecycle.signal.throwIfAborted(), writePart(part));
      if (master) await write({ kind: 'master_key', key: master.key });
      await dump(database, write);
      for (const records of inBatches(journalledRecords(data.folder(LOCAL.journal))))
        await write({ kind: 'records', records });
      const tables = lifecycle.own(new FileTables(data.folder(LOCAL.tables)));
      for (const table of Object.keys(TABLES) as TableName[])
        for (const entries of inBatches(tables.table(table).all())) await write({ kind: 'entries', table, entries });
    });
    console.log(`Backed up ${deployment.name} to ${file}.`);
    console.log(
      master
        ? 'It holds the master key, so whoever has it can read the secrets in it.'
        : `It cannot be restored without the master key. Keep a copy of ${given ? MASTER_KEY_VARIABLE : data.file(MASTER_KEY_FILE)} in another place.`,
    );
  });
}
