import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname, join } from 'node:path';
import { packageFile } from '@sallyport/platform/runtime';
import { CACHE, condaFolder } from './conda-folder';

/** The image's Node, for `describeWithConda`. */
export const NODE_24 = 'nodejs=24';

const RE2 = packageFile('node_modules/re2');

/** Makes the image's `/app` in an empty folder outside the checkout, and gives the Node 24 that runs it. */
export function stageForNode24(folder: string): string {
  execFileSync(process.execPath, [packageFile('tools/stage.mjs'), folder]);
  const addon = join(folder, 'node_modules/re2/build/Release/re2.node');
  // It is a link to the checkout's, which must not be written through.
  rmSync(addon);
  copyFileSync(addonForNode24(), addon);
  return join(condaFolder(NODE_24), 'bin/node');
}

/**
 * Only RE2's binding depends on Node's version. So where the checkout compiled its own addon, the rest is taken from
 * that build, and this takes seconds in place of minutes.
 */
export function addonForNode24(): string {
  const { version } = JSON.parse(readFileSync(join(RE2, 'package.json'), 'utf8')) as { version: string };
  const addon = join(CACHE, 'conda', `re2-${version}-nodejs-24.node`);
  if (existsSync(addon)) return addon;

  const recipe = readFileSync(join(RE2, 'binding.gyp'), 'utf8');
  const sources = Array.from(recipe.matchAll(/"((?:lib|vendor)\/[^"]+\.cc)"/g), ([, path = '']) => path);
  const binding = sources.filter((path) => path.startsWith('lib/')).map((path) => `#include "${path}"\n`);
  const vendored = sources.filter((path) => path.startsWith('vendor/') && !/win(32_waiter)?\.cc$/.test(path));
  const headers = join(condaFolder(NODE_24), 'include');
  const includes = ['.', '../nan', 'vendor/re2', 'vendor/abseil-cpp', join(headers, 'node'), headers];
  const flags = [
    ...'-fPIC -pthread -std=gnu++20 -O1 -w -fno-rtti -fno-exceptions'.split(' '),
    ...['NDEBUG', 'BUILDING_NODE_EXTENSION', 'NODE_GYP_MODULE_NAME=re2'].map((name) => `-D${name}`),
    ...includes.map((path) => `-I${path}`),
  ];
  const scratch = mkdtempSync(`${addon}.`);
  try {
    const draft = join(scratch, 're2.node');
    const args = ['-shared', ...flags, '-o', draft, ...objectsOf(vendored, flags, scratch), '-x', 'c++', '-'];
    execFileSync('g++', args, { cwd: RE2, input: binding.join('') });
    renameSync(draft, addon);
  } finally {
    rmSync(scratch, { recursive: true });
  }
  return addon;
}

/** An object file for each source: the checkout's, or else one that is compiled into `scratch`, on every core. */
function objectsOf(sources: string[], flags: string[], scratch: string): string[] {
  const built = (source: string): string => join(RE2, 'build/Release/obj.target/re2', source.replace(/cc$/, 'o'));
  const fresh = (source: string): string => join(scratch, `${source}.o`);
  const missing = sources.filter((source) => !existsSync(built(source)));
  if (missing.length > 0) {
    for (const source of missing) mkdirSync(dirname(fresh(source)), { recursive: true });
    const args = ['-0', '-n', '3', '-P', String(availableParallelism()), 'g++', ...flags, '-c'];
    const input = missing.flatMap((source) => [source, '-o', fresh(source)]).join('\0');
    execFileSync('xargs', args, { cwd: RE2, input });
  }
  return sources.map((source) => (missing.includes(source) ? fresh(source) : built(source)));
}
