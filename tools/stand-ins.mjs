// Some dependencies have install scripts that download from outside the npm registry. npm runs every `preinstall` before
// those scripts, so files that are put in their way then can call them off.
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { folderOf } from './dependencies.mjs';

/**
 * Whether the project that installed Sallyport depends on this copy of ONNX Runtime too, and so may want the real libraries.
 * @param {string} folder
 */
function isShared(folder) {
  const manifest = join(folder, '../../package.json');
  if (manifest === fileURLToPath(new URL('../package.json', import.meta.url)) || !existsSync(manifest)) return false;
  const { dependencies, devDependencies, optionalDependencies, peerDependencies } = createRequire(manifest)(manifest);
  return 'onnxruntime-node' in { ...dependencies, ...devDependencies, ...optionalDependencies, ...peerDependencies };
}

/** ONNX Runtime downloads GPU libraries, which Sallyport does not use, unless it finds files by their names. */
function gpuLibraries() {
  const folder = folderOf('onnxruntime-node');
  if (!folder || process.platform !== 'linux' || process.arch !== 'x64' || isShared(folder)) return [];
  return ['cuda', 'shared', 'tensorrt'].map((name) => ({
    path: join(folder, `bin/napi-v6/linux/x64/libonnxruntime_providers_${name}.so`),
    content: '',
  }));
}

/** RE2 downloads its addon, or else Node's headers. Its script finds this program first, and leaves the job to `provideAddon`. */
function re2Installer() {
  const folder = folderOf('re2');
  if (!folder || process.platform === 'win32') return [];
  return [{ path: join(folder, 'node_modules/.bin/install-from-cache'), content: '#!/bin/sh\nexit 0\n' }];
}

/** In a checkout, Prisma's CLI downloads an engine that the build does not use, unless a recent lock says that it is under way. */
function prismaLock() {
  const folder = fileURLToPath(new URL('../node_modules/@prisma/engines', import.meta.url));
  return existsSync(folder) ? [{ path: join(folder, 'download-lock'), content: String(Number.MAX_SAFE_INTEGER) }] : [];
}

export function placeStandIns() {
  for (const { path, content } of [...gpuLibraries(), ...re2Installer(), ...prismaLock()]) {
    if (existsSync(path)) continue;
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content, { mode: 0o755 });
  }
}

/** The GPU libraries stay, since ONNX Runtime's script is a `postinstall` too, and may run after the one that calls this. */
export function removeStandIns() {
  for (const { path, content } of [...re2Installer(), ...prismaLock()]) {
    if (existsSync(path) && readFileSync(path, 'utf8') === content) rmSync(path);
  }
}
