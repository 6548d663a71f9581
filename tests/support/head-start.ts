// Much of a start's CPU goes into making an empty embedded database, which few tests are about. Migrations, keys and
// all else that a first start does still run each time.
import { createHash } from 'node:crypto';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { packageFile } from '@sallyport/platform/runtime';
import { CACHE } from './conda-folder';

const TEMPLATES = join(CACHE, 'empty-databases');

/** Jest sets the variable to 1, so that a benchmark or a fault trial that is run by hand gets no head start. */
export const HAS_HEAD_START = process.env.HEAD_START === '1';

/** Made by the product's own code, once for each version of that code and of PGlite. */
async function emptyDatabase(): Promise<string> {
  const hash = createHash('sha256');
  for (const file of ['dist/workers/database.js', 'node_modules/@electric-sql/pglite/package.json'])
    hash.update(readFileSync(packageFile(file)));
  const folder = join(TEMPLATES, hash.digest('hex').slice(0, 16));
  if (existsSync(folder)) return folder;

  mkdirSync(TEMPLATES, { recursive: true });
  const draft = join(mkdtempSync(`${folder}-`), 'database');
  try {
    const { openEmbedded } = await import('@sallyport/platform/db');
    await (await openEmbedded(draft, () => undefined)).close();
    renameSync(draft, folder);
  } catch (error) {
    // Another worker may have been quicker.
    if (!existsSync(folder)) throw error;
  } finally {
    rmSync(dirname(draft), { recursive: true, force: true });
  }
  return folder;
}

export async function copyEmptyDatabase(dataDir: string): Promise<void> {
  mkdirSync(dataDir, { mode: 0o700 });
  cpSync(await emptyDatabase(), join(dataDir, 'embedded', 'database'), { recursive: true });
}
