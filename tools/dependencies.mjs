import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

/**
 * Where a dependency is installed: in the checkout, or wherever npm hoisted it in a project that installed Sallyport.
 * @param {string} name
 */
export function folderOf(name) {
  const candidates = createRequire(import.meta.url).resolve.paths(name) ?? [];
  return candidates.map((modules) => join(modules, name)).find((folder) => existsSync(join(folder, 'package.json')));
}
