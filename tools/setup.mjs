// Takes a checkout from any state to ready-to-run, doing only the steps that are out of date.
// It runs before anything is installed, so it imports no package until `install` has finished.
import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { provideAddon } from './addon.mjs';
import { install } from './install.mjs';
import { whenChanged } from './stamp.mjs';

const SCHEMAS = ['proto', 'buf.gen.yaml', 'libs/platform/db/prisma/schema.prisma', 'package-lock.json'];
const SOURCES = [
  ...SCHEMAS,
  'libs',
  'models/injection-adapter.json',
  'tests/bench',
  'tests/deploy',
  'tests/console',
  'tests/docs',
  'tests/eval',
  'tests/package',
  'tests/support',
  'tools',
  '.swcrc',
  'package.json',
];
const CONSOLE = ['apps/console', 'libs/contracts/proto/src/vocabulary.ts', 'tools/console.mjs', 'package-lock.json'];

try {
  process.chdir(fileURLToPath(new URL('..', import.meta.url)));
  install();
  // Packing the product does not run it.
  if (!process.argv.includes('--no-addon')) provideAddon();
  await whenChanged(SCHEMAS, ['libs/contracts/proto/src/generated', 'libs/platform/db/src/generated'], async () => {
    (await import('./generate.mjs')).generate();
  });
  const services = readdirSync('apps').flatMap((name) => (name === 'console' ? [] : `apps/${name}`));
  await whenChanged([...SOURCES, ...services], ['dist'], async () => {
    await (await import('./bundle.mjs')).bundle();
  });
  await whenChanged(['libs/contracts/client', 'tools/declarations.mjs'], ['dist/client'], async () => {
    (await import('./declarations.mjs')).declareClient();
  });
  await whenChanged(CONSOLE, ['dist/console'], async () => {
    await (await import('./console.mjs')).buildConsole();
  });
} catch (error) {
  console.error(`sallyport: set-up failed: ${error instanceof Error ? error.message : String(error)}`);
  process.exit(1);
}
