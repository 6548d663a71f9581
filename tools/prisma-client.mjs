// Generates the database client from the Prisma schema.
import { run } from './run.mjs';

run('node_modules/.bin/prisma', ['generate', '--schema', 'libs/platform/db/prisma/schema.prisma'], {
  // Generating never runs the schema engine. Naming any program in its place stops Prisma from downloading it.
  PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
  CHECKPOINT_DISABLE: '1',
});
