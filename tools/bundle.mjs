// Bundles the project's own code. Packages stay in `node_modules`.
import { readFile, rm } from 'node:fs/promises';
import { transform } from '@swc/core';
import { build } from 'esbuild';

const OUTPUT = '.build/bundle';

const ENTRY_POINTS = {
  sallyport: 'apps/cli/src/main.ts',
  'client/index': 'libs/contracts/client/src/index.ts',
  'workers/scan': 'apps/scanner/src/scan.worker.ts',
  'workers/files': 'apps/scanner/src/files/reader.worker.ts',
  'workers/models': 'apps/inference/src/model.worker.ts',
  'workers/toolguard': 'apps/toolguard/src/toolguard.worker.ts',
  'workers/body': 'apps/gateway/src/workers/body.worker.ts',
  'workers/database': 'libs/platform/db/src/embedded.worker.ts',
  'dev/eval': 'tests/eval/main.ts',
  'dev/docs': 'tests/docs/main.ts',
  'dev/manifests': 'tests/deploy/manifests.ts',
  'dev/footprint': 'tests/deploy/footprint.ts',
  'dev/prepare': 'tests/deploy/prepare.ts',
  'dev/faults': 'tests/faults/main.ts',
  'dev/screenshot': 'tests/console/main.ts',
  'dev/bench': 'tests/bench/main.ts',
  'dev/bench-bare': 'tests/bench/servers/bare.ts',
  'dev/bench-loopback': 'tests/bench/servers/loopback.ts',
  'dev/bench-provider': 'tests/bench/servers/provider.ts',
};

/**
 * Nest injects by the parameter types that swc records and esbuild does not, so swc compiles the decorated files.
 * @type {import('esbuild').Plugin}
 */
const decorators = {
  name: 'decorators',
  setup(builder) {
    builder.onLoad({ filter: /\.ts$/ }, async ({ path }) => {
      const source = await readFile(path, 'utf8');
      if (!/^\s*@[A-Z]/m.test(source)) return { contents: source, loader: 'ts' };
      return { contents: (await transform(source, { filename: path, sourceMaps: 'inline' })).code, loader: 'js' };
    });
  },
};

await rm(OUTPUT, { recursive: true, force: true });
await build({
  entryPoints: ENTRY_POINTS,
  outdir: OUTPUT,
  bundle: true,
  packages: 'external',
  platform: 'node',
  format: 'cjs',
  target: 'node20',
  sourcemap: true,
  plugins: [decorators],
  logLevel: 'error',
}).catch((error) => {
  // If the code has errors, esbuild has printed them already.
  if (!error.errors) throw error;
  process.exitCode = 1;
});
