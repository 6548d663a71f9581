// Takes a checkout from any state to ready-to-run: it installs the packages, then has Nx build whatever is out of date.
// It runs before anything is installed, so it imports no package. It prints nothing on standard output.
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { provideAddon } from './addon.mjs';
import { install } from './install.mjs';
import { lock } from './lock.mjs';
import { run } from './run.mjs';

function build() {
  if (!existsSync('dist/sallyport.js')) console.error('Building...');
  // If another workspace's Nx started this script, its variables describe that workspace.
  for (const name of Object.keys(process.env)) if (name.startsWith('NX_')) Reflect.deleteProperty(process.env, name);
  run('node_modules/.bin/nx', ['run', 'workspace:build', '--output-style=static-failures-only'], {
    // A `.env` file holds the product's settings and secrets, which a build has no use for.
    NX_LOAD_DOT_ENV_FILES: 'false',
    // Starting a process for each of Nx's built-in plugins would slow every start.
    NX_ISOLATE_PLUGINS: 'false',
    FORCE_COLOR: 'false',
  });
}

try {
  process.chdir(fileURLToPath(new URL('..', import.meta.url)));
  // Scripts that are started together take turns, since they write the same files.
  await lock('.build/setup.sock');
  install();
  // Packing the product does not run it, and so needs no addon.
  if (!process.argv.includes('--no-addon')) provideAddon();
  build();
} catch (error) {
  console.error(`sallyport: set-up failed: ${error instanceof Error ? error.message : String(error)}`);
  process.exit(1);
}
