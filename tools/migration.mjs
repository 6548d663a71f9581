// `npm run migration -- NAME` writes the SQL that takes the migrations to the Prisma schema.
// With no name it only checks: it prints that SQL and exits with 1 if there is any.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { PGlite } from '@electric-sql/pglite';
import { bindMigrationAwareSqlAdapterFactory } from '@prisma/driver-adapter-utils';
import * as bindings from '@prisma/schema-engine-wasm/schema_engine_bg';
import { PrismaPGlite } from 'pglite-prisma-adapter';

const FOLDER = 'libs/platform/db/prisma/migrations';

/** Prisma's schema engine as WebAssembly, which needs no download. */
async function loadEngine() {
  const script = import.meta.resolve('@prisma/schema-engine-wasm/schema_engine_bg');
  const wasm = readFileSync(fileURLToPath(new URL('schema_engine_bg.wasm', script)));
  const { instance } = await Reflect.get(globalThis, 'WebAssembly').instantiate(wasm, {
    './schema_engine_bg.js': bindings,
  });
  Reflect.get(bindings, '__wbg_set_wasm')(instance.exports);
  instance.exports.__wbindgen_start();
  return bindings.SchemaEngine;
}

const applied = readdirSync(FOLDER).sort();
const database = new PGlite();
for (const name of applied) await database.exec(readFileSync(`${FOLDER}/${name}`, 'utf8'));

const schema = { path: 'schema.prisma', content: readFileSync('libs/platform/db/prisma/schema.prisma', 'utf8') };
const adapter = bindMigrationAwareSqlAdapterFactory(new PrismaPGlite(database));
const engine = await (await loadEngine()).new({ datamodels: [[schema.path, schema.content]] }, () => {}, adapter);
const { stdout, exitCode } = await engine.diff({
  from: { tag: 'schemaDatasource', files: [schema], configDir: '.' },
  to: { tag: 'schemaDatamodel', files: [schema] },
  script: true,
  exitCode: true,
  filters: { externalTables: [], externalEnums: [] },
});
await database.close();

const name = process.argv[2];
if (exitCode === 0) {
  console.log('The migrations match the schema.');
} else if (name) {
  const file = `${FOLDER}/${String(applied.length + 1).padStart(4, '0')}_${name.replace(/\W+/g, '_')}.sql`;
  writeFileSync(file, `${String(stdout).trim()}\n`);
  console.log(`Wrote ${file}`);
} else {
  console.error(`The schema has changes with no migration:\n${stdout}`);
  process.exitCode = 1;
}
