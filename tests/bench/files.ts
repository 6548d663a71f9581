// Real files to send as traffic: those of this checkout's installed packages.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { packageFile } from '@sallyport/platform/runtime';

const LARGEST_BYTES = 8_000_000;

let installed: readonly string[] | undefined;

/** Every file under a folder. A folder that cannot be read has none. */
export function filesIn(folder: string): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
      const path = join(folder, entry.name);
      return entry.isDirectory() ? filesIn(path) : entry.isFile() ? [path] : [];
    });
  } catch {
    return [];
  }
}

export function installedFiles(): readonly string[] {
  return (installed ??= filesIn(packageFile('node_modules')).sort());
}

export function packageOf(path: string): string | undefined {
  return /node_modules\/((@[^/]+\/)?[^/]+)/.exec(path)?.[1];
}

/** Empty for a file that is huge or cannot be read. */
export function textOf(path: string): string {
  try {
    return statSync(path).size < LARGEST_BYTES ? readFileSync(path, 'utf8') : '';
  } catch {
    return '';
  }
}
