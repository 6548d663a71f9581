// Takes a checkout from any state to ready-to-run, doing only the steps that are out of date.
// It runs before anything is installed, so it imports no package until `install` has finished.
import { fileURLToPath } from 'node:url';
import { provideAddon } from './addon.mjs';
import { install } from './install.mjs';
import { whenChanged } from './stamp.mjs';

const SCHEMAS = ['proto', 'buf.gen.yaml', 'libs/store/prisma/schema.prisma', 'package-lock.json'];
const SOURCES = [
  ...SCHEMAS,
  'apps',
  'libs',
  'models/injection-adapter.json',
  'tests/bench',
  'tests/deploy',
  'tests/docs',
  'tests/eval',
  'tests/support',
  'tools',
  '.swcrc',
  'package.json',
];

try {
  process.chdir(fileURLToPath(new URL('..', import.meta.url)));
  install();
  // Packing the product does not run it.
  if (!process.argv.includes('--no-addon')) provideAddon();
  await whenChanged(SCHEMAS, ['libs/model/src/generated', 'libs/store/src/generated'], async () => {
    (await import('./generate.mjs')).generate();
  });
  await whenChanged(SOURCES, ['dist'], async () => {
    await (await import('./bundle.mjs')).bundle();
  });
  await whenChanged(['libs/client', 'tools/declarations.mjs'], ['dist/client'], async () => {
    (await import('./declarations.mjs')).declareClient();
  });
} catch (error) {
  console.error(`sallyport: set-up failed: ${error instanceof Error ? error.message : String(error)}`);
  process.exit(1);
}
