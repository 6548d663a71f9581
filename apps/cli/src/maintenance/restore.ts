import { existsSync } from 'node:fs';
import type { Bus, Tables } from '@sallyport/platform/bus';
import { type DumpPart, load, type MasterKey, requireKeyring } from '@sallyport/platform/db';
import { Lifecycle, StartupError } from '@sallyport/platform/runtime';
import { MASTER_KEY_FILE } from '../host/data-folder';
import { readBackup } from './backup-file';
import { Deployment, type Target } from './deployment';

/**
 * Restores a backup into the stores of `serve` or `mesh`. This is also how an embedded database moves to PostgreSQL.
 */
export function restore(file: string, target: Target): Promise<void> {
  return Lifecycle.runToEnd(async (lifecycle) => {
    const deployment = new Deployment(lifecycle, target);
    // Read the whole file first, so that a damaged one changes nothing.
    let enclosed: MasterKey | undefined;
    for await (const part of readBackup(file))
      if (part.kind === 'master_key') enclosed = { key: part.key, origin: file };

    const { data, settings } = deployment;
    const hasOwnKey = settings.masterKey !== undefined || existsSync(data.file(MASTER_KEY_FILE));
    const master = hasOwnKey || !enclosed ? deployment.masterKey : enclosed;
    const { database, bus, tables } = await deployment.stores();
    await load(database, databaseParts(file, lifecycle.signal), {
      // The database commits last. The steps before it can be repeated, so a failed restore can be run again.
      async beforeCommit(client) {
        await requireKeyring(client, master);
        if (master === enclosed) data.write(MASTER_KEY_FILE, `${master.key}\n`, { flush: true });
        await restoreOthers(file, bus, tables);
      },
    });
    console.log(`Restored ${file} into ${deployment.name}.`);
  });
}

async function* databaseParts(file: string, signal: AbortSignal): AsyncGenerator<DumpPart> {
  for await (const part of readBackup(file)) {
    signal.throwIfAborted();
    if (part.kind === 'migrations' || part.kind === 'rows' || part.kind === 'sequence') yield part;
  }
}

async function restoreOthers(file: string, bus: Bus, tables: Tables): Promise<void> {
  for await (const part of readBackup(file)) {
    if (part.kind === 'records') await Promise.all(part.records.map(({ id, body }) => bus.keep(id, body)));
    if (part.kind !== 'entries') continue;
    const table = tables.table(part.table);
    const live = part.entries.filter(({ expires }) => expires > Date.now());
    await Promise.all(
      live.map(async ({ key, value }) => {
        if ((await table.write(key, value, (await table.read(key))?.revision ?? 0)) === undefined)
          throw new StartupError('the counters are in use by a running Sallyport');
      }),
    );
  }
}
