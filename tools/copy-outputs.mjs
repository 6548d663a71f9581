// `node tools/copy-outputs.mjs generated|dist` copies the outputs of Nx targets from `.build/` to where they are used.
// Nx deletes and rewrites a target's outputs even on a cache hit, which would break a product or a test that is running
// from them. So targets write to `.build/`, and this script replaces only the files that differ.
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';

/**
 * For each destination folder, the folders of `.build/` that fill it, and the subfolder that each one goes to.
 * @type {Record<string, Record<string, Record<string, string>>>}
 */
const GROUPS = {
  generated: {
    'libs/contracts/proto/src/generated': { proto: '.' },
    'libs/platform/db/src/generated': { prisma: '.' },
  },
  dist: { dist: { bundle: '.', console: 'console', declarations: 'client' } },
};

/** @param {string} folder */
function filesIn(folder) {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));
}

/**
 * @param {string} from
 * @param {string} to
 */
function copyIfChanged(from, to) {
  if (existsSync(to) && readFileSync(to).equals(readFileSync(from))) return;
  mkdirSync(dirname(to), { recursive: true });
  // A rename is atomic, so no reader sees half a file.
  copyFileSync(from, `${to}.${process.pid}`);
  renameSync(`${to}.${process.pid}`, to);
}

const group = GROUPS[process.argv[2] ?? ''];
if (!group) throw new Error(`usage: node tools/copy-outputs.mjs ${Object.keys(GROUPS).join('|')}`);

for (const [destination, sources] of Object.entries(group)) {
  const current = new Set();
  for (const [name, subfolder] of Object.entries(sources)) {
    const source = join('.build', name);
    for (const from of filesIn(source)) {
      const to = join(destination, subfolder, relative(source, from));
      copyIfChanged(from, to);
      current.add(to);
    }
  }
  for (const file of filesIn(destination)) if (!current.has(file)) rmSync(file);
}
