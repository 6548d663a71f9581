import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

function findRoot(folder: string): string {
  if (existsSync(join(folder, 'package.json'))) return folder;
  if (dirname(folder) === folder) throw new Error(`no package.json above ${__dirname}`);
  return findRoot(dirname(folder));
}

const root = findRoot(__dirname);

/** The path of a file shipped with the product, whether this code runs from its source or from the bundle. */
export function packageFile(path: string): string {
  return join(root, path);
}

export const VERSION = (JSON.parse(readFileSync(packageFile('package.json'), 'utf8')) as { version: string }).version;
