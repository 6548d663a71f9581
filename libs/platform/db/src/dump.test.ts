import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { dump, load } from './dump';
import { openEmbedded } from './embedded';
import { migrate } from './migrate';

const SCHEMA = `
  CREATE TABLE "user" (id int GENERATED ALWAYS AS IDENTITY PRIMARY KEY, gone int, twice int GENERATED ALWAYS AS (id * 2) STORED);
  ALTER TABLE "user" DROP COLUMN gone;
  CREATE TABLE "A note" (
    id serial, owner int REFERENCES "user", t text, texts text[], data jsonb, bytes bytea, big bigint, at timestamptz(3));`;
const NOTES = 'SELECT *, data IS NULL AS absent FROM "A note" ORDER BY id';

let home;
let database;
const rowsOf = async (sql, values) => (await database.pool.query(sql, values)).rows;
const wipe = () => rowsOf('DROP TABLE IF EXISTS migration, "A note", "user"');

async function dumped() {
  const parts = [];
  await dump(database, async (part) => void parts.push(JSON.parse(JSON.stringify(part))));
  return parts;
}

function release(...migrations) {
  const folder = mkdtempSync(join(home, 'release'));
  migrations.forEach((sql, index) => writeFileSync(join(folder, `${index}.sql`), sql));
  return folder;
}

beforeAll(async () => {
  home = mkdtempSync(join(tmpdir(), 'sallyport-test-'));
  database = await openEmbedded(join(home, 'database'), () => undefined);
});
afterAll(async () => {
  await database.close();
  rmSync(home, { recursive: true });
});
beforeEach(async () => {
  await wipe();
  await migrate(database, release(SCHEMA));
  await rowsOf('INSERT INTO "user" DEFAULT VALUES');
});

it('brings back every value exactly, and goes on counting where it was', async () => {
  const text = fc.string({ unit: fc.constantFrom(...'a ,"\'\\(){}\n\té😀', 'NULL') });
  const note = fc.tuple(
    fc.option(text),
    fc.option(fc.array(fc.option(text))),
    fc.option(fc.option(text).map((value) => JSON.stringify(value))),
    fc.option(fc.uint8Array().map((bytes) => Buffer.from(bytes))),
    fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n).map(String),
  );
  for (const values of fc.sample(note, 100))
    await rowsOf('INSERT INTO "A note" VALUES (DEFAULT, 1, $1, $2, $3, $4, $5, now())', values);
  await rowsOf('INSERT INTO "A note" (owner) SELECT 1 FROM generate_series(1, 1000)');
  const [before, parts] = [await rowsOf(NOTES), await dumped()];

  await wipe();
  await load(database, parts, { folder: release(SCHEMA) });
  expect(await rowsOf(NOTES)).toEqual(before);
  expect(await rowsOf('INSERT INTO "user" DEFAULT VALUES RETURNING *')).toEqual([{ id: 2, twice: 4 }]);
  expect(await rowsOf('INSERT INTO "A note" DEFAULT VALUES RETURNING id')).toEqual([{ id: 1101 }]);
});

it("brings an earlier release's rows through the later migrations, and refuses a later release's", async () => {
  const later = release(SCHEMA, 'ALTER TABLE "user" ADD name text; UPDATE "user" SET name = id');
  const parts = await dumped();
  await wipe();
  await load(database, parts, { folder: later });
  expect(await rowsOf('SELECT name FROM "user"')).toEqual([{ name: '1' }]);

  const newer = await dumped();
  await wipe();
  await expect(load(database, newer, { folder: release(SCHEMA) })).rejects.toThrow('newer release');
  expect(await rowsOf(`SELECT to_regclass('migration') AS found`)).toEqual([{ found: null }]);
});
