import { run } from './run.mjs';

/** Generates the message types from `proto/` and the database client from the Prisma schema. */
export function generate() {
  console.error('Generating types...');
  run('node_modules/.bin/buf', ['generate']);
  run('node_modules/.bin/prisma', ['generate', '--schema', 'libs/platform/db/prisma/schema.prisma'], {
    // Generating never runs the schema engine. Naming any program in its place stops Prisma downloading it.
    PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
    CHECKPOINT_DISABLE: '1',
  });
}
