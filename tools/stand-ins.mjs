// The install scripts of ONNX Runtime and RE2 download from outside the npm registry, and fail the install if they cannot.
// npm runs every `preinstall` script before them, so ours creates placeholder files that make them skip the download.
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

/** RE2's script downloads its addon, or else Node's headers. This empty installer stops both; `provideAddon` does the job. */
function re2Installer() {
  const folder = folderOf('re2');
  if (!folder || process.platform === 'win32') return [];
  return [{ path: join(folder, 'node_modules/.bin/install-from-cache'), content: '#!/bin/sh\nexit 0\n' }];
}

export function placeStandIns() {
  for (const { path, content } of [...gpuLibraries(), ...re2Installer()]) {
    if (existsSync(path)) continue;
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content, { mode: 0o755 });
  }
}

/** Leaves the empty GPU libraries in place, since ONNX Runtime's `postinstall` script may run after ours. */
export function removeStandIns() {
  for (const { path, content } of re2Installer()) {
    if (existsSync(path) && readFileSync(path, 'utf8') === content) rmSync(path);
  }
}
