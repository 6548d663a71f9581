// Two dependencies have install scripts that fail where only the npm registry can be reached. npm runs every `preinstall`
// before those scripts and every `postinstall` after them, so files that exist just for that while can call them off.
import { existsSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { folderOf } from './dependencies.mjs';

/** ONNX Runtime downloads GPU libraries, which Sallyport does not use, unless it finds files by their names. */
function gpuLibraries() {
  const folder = folderOf('onnxruntime-node');
  if (!folder || process.platform !== 'linux' || process.arch !== 'x64') return [];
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

const standIns = () => [...gpuLibraries(), ...re2Installer()];

export function placeStandIns() {
  for (const { path, content } of standIns().filter((file) => !existsSync(file.path))) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content, { mode: 0o755 });
  }
}

/** Leaves both packages as they were published, and any real file alone. */
export function removeStandIns() {
  for (const { path, content } of standIns()) {
    const size = statSync(path, { throwIfNoEntry: false })?.size;
    if (size === content.length && readFileSync(path, 'utf8') === content) rmSync(path);
  }
}
