import { spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, readFileSync, realpathSync, renameSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { folderOf } from './dependencies.mjs';
import { run } from './run.mjs';
import { removeStandIns } from './stand-ins.mjs';

/** Gives RE2 a native addon that this Node loads: the one it has, else a cached one, else one downloaded or compiled. */
export function provideAddon() {
  const folder = folderOf('re2');
  if (!folder) throw new Error('the package re2 is not installed');
  const addon = join(folder, 'build/Release/re2.node');
  const cached = cachedAddon(folder);
  if (loads(addon)) return existsSync(cached) ? undefined : saveToCache(addon, cached);
  if (existsSync(cached)) copyAtomically(cached, addon);
  if (loads(addon)) return;
  build(folder);
  if (!loads(addon)) throw new Error(`RE2's addon was built, but Node ${process.version} cannot load ${addon}`);
  saveToCache(addon, cached);
}

/** @param {string} folder */
function cachedAddon(folder) {
  const { version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const name = `re2-${version}-node${process.versions.modules}-${process.platform}-${process.arch}.node`;
  return join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'sallyport', 'addons', name);
}

/**
 * Tries it in another process, since a damaged addon can crash the one that loads it.
 * @param {string} addon
 */
function loads(addon) {
  return existsSync(addon) && spawnSync(process.execPath, ['-e', 'require(process.argv[1])', addon]).status === 0;
}

/** The variables that point a build at the headers that came with this Node, if it has them. */
function localHeaders() {
  const prefix = dirname(dirname(realpathSync(process.execPath)));
  const version = join(prefix, 'include/node/node_version.h');
  const ours = new RegExp(`^#define NODE_MODULE_VERSION ${process.versions.modules}\\b`, 'm');
  if (!existsSync(version) || !ours.test(readFileSync(version, 'utf8'))) return undefined;
  // A Node that shares the system's libuv, as conda-forge's does, has that header a folder higher.
  const libuv = ['include/node', 'include']
    .map((path) => join(prefix, path))
    .find((path) => existsSync(join(path, 'uv.h')));
  if (!libuv) return undefined;
  const CPATH = [process.env.CPATH, libuv].filter(Boolean).join(delimiter);
  return { npm_package_config_node_gyp_nodedir: prefix, npm_config_nodedir: prefix, CPATH };
}

/**
 * Runs RE2's own installer. Left to itself, node-gyp would download headers even where Node came with them.
 * @param {string} folder
 */
function build(folder) {
  console.error('Fetching RE2, or compiling it (a few minutes, once; needs g++, make and python3)...');
  removeStandIns();
  const headers = localHeaders();
  try {
    run('npm', ['run', 'install', '--prefix', folder], { npm_config_global: 'false', ...headers });
  } catch (error) {
    const tools = [process.env.CXX ?? 'g++', 'make', 'python3'];
    const missing = tools.filter((tool) => spawnSync(`${tool} --version`, { shell: true }).status !== 0);
    if (!headers) missing.push(`the headers of Node ${process.version} (include/node, beside its bin folder)`);
    if (missing.length === 0) throw error;
    const advice = `RE2's addon could not be downloaded, and compiling it needs ${missing.join(', ')}. Install that, and try again.`;
    throw new Error(`${error instanceof Error ? error.message : ''}\nsallyport: ${advice}`, { cause: error });
  }
}

/**
 * @param {string} addon
 * @param {string} cached
 */
function saveToCache(addon, cached) {
  try {
    copyAtomically(addon, cached);
  } catch {
    // A read-only home folder only costs the next install a compile.
  }
}

/**
 * Copies to a temporary name and then renames, so that no reader sees half a file.
 * @param {string} from
 * @param {string} to
 */
function copyAtomically(from, to) {
  mkdirSync(dirname(to), { recursive: true });
  copyFileSync(from, `${to}.${process.pid}`);
  renameSync(`${to}.${process.pid}`, to);
}
