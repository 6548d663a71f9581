import { existsSync, readFileSync } from 'node:fs';
import { run } from './run.mjs';

/** Installs the locked packages, unless they are there already. */
export function install() {
  if (matchesLock()) return;
  console.error('Installing packages...');
  // Only RE2 needs its install script, and `provideAddon` runs it if no addon is cached.
  run('npm', ['ci', '--ignore-scripts', '--include=dev', '--include=optional', '--no-audit', '--no-fund'], {
    // Scripts inherit npm's flags, so undo those of `npm pack --dry-run` and `npm install --global`.
    npm_config_dry_run: 'false',
    npm_config_global: 'false',
  });
}

/**
 * @param {string} file
 * @returns {Record<string, { version?: string, optional?: boolean, devOptional?: boolean }>}
 */
function packagesOf(file) {
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')).packages : {};
}

function matchesLock() {
  const installed = packagesOf('node_modules/.package-lock.json');
  return Object.entries(packagesOf('package-lock.json')).every(
    ([path, { version, optional }]) =>
      path === '' || (installed[path] ? installed[path].version === version : optional),
  );
}
