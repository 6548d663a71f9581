import { randomUUID } from 'node:crypto';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openEmbedded } from './embedded';
import { analyzeGrown } from './maintenance';
import { migrate, requireSetUp } from './migrate';

const FIRST = { '0001_table.sql': 'CREATE TABLE thing (id int);\nINSERT INTO thing VALUES (1);\n' };
const SECOND = { '0002_row.sql': 'INSERT INTO thing VALUES (2);' };

let home;
let database;
beforeAll(async () => {
  home = mkdtempSync(join(tmpdir(), 'sallyport-test-'));
  // Too long a path for a socket, as a data folder's may be.
  const parent = join(home, 'long'.repeat(25));
  mkdirSync(parent);
  database = await openEmbedded(join(parent, 'database'), (error) => {
    throw error;
  });
});
afterAll(async () => {
  await database.close();
  rmSync(home, { recursive: true });
});
beforeEach(() => database.pool.query('DROP TABLE IF EXISTS migration, thing'));

function folderOf(files) {
  const folder = mkdtempSync(join(home, 'release'));
  for (const [name, sql] of Object.entries(files)) writeFileSync(join(folder, name), sql);
  return folder;
}

const release = (files) => migrate(database, folderOf(files));

const things = async () => (await database.pool.query('SELECT id FROM thing ORDER BY id')).rows.map(({ id }) => id);

describe('migrate', () => {
  it('applies each migration once, in order', async () => {
    expect(await release({ ...SECOND, ...FIRST, 'notes.txt': 'not SQL' })).toEqual(['0001_table.sql', '0002_row.sql']);
    expect(await release({ ...FIRST, ...SECOND })).toEqual([]);
    expect(await things()).toEqual([1, 2]);
  });

  it("applies none of a release's migrations if one fails", async () => {
    await release(FIRST);
    await expect(release({ ...FIRST, ...SECOND, '0003_bad.sql': 'SELECT nonsense' })).rejects.toThrow(/nonsense/);
    expect(await things()).toEqual([1]);
    expect(await release({ ...FIRST, ...SECOND })).toEqual(['0002_row.sql']);
  });

  it('refuses a migration that was edited, though not for its line ends', async () => {
    await release(FIRST);
    expect(await release({ '0001_table.sql': FIRST['0001_table.sql'].replaceAll('\n', '\r\n') })).toEqual([]);
    await expect(release({ '0001_table.sql': 'SELECT 1' })).rejects.toThrow(/0001_table.sql is not the one/);
  });

  it('refuses the database of a newer release', async () => {
    await release({ ...FIRST, ...SECOND });
    await expect(release(FIRST)).rejects.toThrow(/newer release.*0002_row.sql/);
  });
});

it('gathers statistics on a table that has grown, and can vacuum', async () => {
  await release(FIRST);
  await database.pool.query('INSERT INTO thing SELECT 7 FROM generate_series(1, 10000)');
  await analyzeGrown(database.pool);
  const { rows } = await database.pool.query(`SELECT most_common_vals::text FROM pg_stats WHERE tablename = 'thing'`);
  expect(rows).toEqual([{ most_common_vals: '{7}' }]);
  expect((await database.pool.query('VACUUM')).command).toBe('VACUUM');
});

it("has a service wait for its own release's migrations and an organization, and not mind later migrations", async () => {
  const startOf = (files) => requireSetUp(database, folderOf(files));
  await expect(startOf(FIRST)).rejects.toThrow('lacks 0001_table.sql');
  await release(FIRST);
  await expect(startOf({ ...FIRST, ...SECOND })).rejects.toThrow('lacks 0002_row.sql');

  await database.pool.query('DROP TABLE migration');
  await migrate(database);
  await expect(requireSetUp(database)).rejects.toThrow('has no organization');
  await database.pool.query("INSERT INTO migration (name, sha256) VALUES ('9999_later.sql', '')");
  await database.run((db) => db.org.create({ data: { id: randomUUID(), name: 'default', is_default: true } }));
  await expect(requireSetUp(database)).resolves.toBeUndefined();
});
