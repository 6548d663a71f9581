import { existsSync } from 'node:fs';
import { type Database, openEmbedded } from '@sallyport/platform/db';
import type { Logger } from '@sallyport/platform/runtime';
import type { DataFolder } from './data-folder';

/** The folders, inside the data folder, where a single process keeps its state. */
export const LOCAL = { database: 'embedded', journal: 'journal', tables: 'tables' } as const;

export function hasLocalDatabase(data: DataFolder): boolean {
  return existsSync(`${data.file(LOCAL.database)}/database`);
}

export function openLocalDatabase(data: DataFolder, logger: Logger): Promise<Database> {
  return openEmbedded(`${data.folder(LOCAL.database)}/database`, (error) =>
    logger.outage('the embedded database has stopped, and will be opened again', error),
  );
}
