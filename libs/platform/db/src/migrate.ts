import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageFile, StartupError } from '@sallyport/platform/runtime';
import type { PoolClient } from 'pg';
import type { Database } from './database';

/** The id of the advisory lock held while migrating. Its value is arbitrary, but must be the same in every release. */
const MIGRATION_LOCK = 0x5a11_9027;

const MIGRATIONS = 'libs/platform/db/prisma/migrations';

export interface Migration {
  readonly name: string;
  readonly sha256: string;
}

/** Applies the migrations that the database lacks, all or none. Several processes may try at once. */
export function migrate(database: Database, folder?: string): Promise<string[]> {
  return inTransaction(database, (client) => applyMigrations(client, folder));
}

/**
 * Fails unless this release's migrations have been applied and the first organization exists. Migrations from a later
 * release are allowed.
 */
export async function requireSetUp(database: Database, folder = packageFile(MIGRATIONS)): Promise<void> {
  await database.requireReachable();
  const { pool } = database;
  const isUsed = (await pool.query("SELECT 1 WHERE to_regclass('migration') IS NOT NULL")).rows.length > 0;
  const done = isUsed ? (await pool.query<Migration>('SELECT name FROM migration')).rows : [];
  const missing = migrationsIn(folder).find(({ name }) => !done.some((each) => each.name === name));
  if (missing) throw new StartupError(`the database lacks ${missing.name}, which "sallyport migrate" applies`);
  if (!(await database.run((db) => db.org.findFirst({ where: { is_default: true } }))))
    throw new StartupError('the database has no organization, which "sallyport migrate" makes');
}

/** Runs plain SQL in a transaction without the time limit that Prisma's transactions have. */
export async function inTransaction<T>(database: Database, work: (client: PoolClient) => Promise<T>): Promise<T> {
  const client = await database.pool.connect();
  try {
    await client.query('BEGIN');
    const result = await work(client);
    await client.query('COMMIT');
    return result;
  } catch (error) {
    await client.query('ROLLBACK').catch(() => undefined);
    throw error;
  } finally {
    client.release();
  }
}

/** Applies the missing migrations and returns their names. `only` limits them to those of an earlier release. */
export async function applyMigrations(
  client: PoolClient,
  folder = packageFile(MIGRATIONS),
  only?: readonly Migration[],
): Promise<string[]> {
  await client.query(`SELECT pg_advisory_xact_lock(${MIGRATION_LOCK})`);
  await client.query(
    'CREATE TABLE IF NOT EXISTS migration (name text PRIMARY KEY, sha256 text NOT NULL, applied_at timestamptz NOT NULL DEFAULT now())',
  );
  const { rows: done } = await client.query<Migration>('SELECT name, sha256 FROM migration');
  const known = migrationsIn(folder);
  for (const { name, sha256 } of [...done, ...(only ?? [])]) {
    const own = known.find((each) => each.name === name);
    if (!own) throw new StartupError(`the database comes from a newer release (it has migration ${name})`);
    if (own.sha256 !== sha256)
      throw new StartupError(`migration ${name} is not the one that was applied to this database`);
  }

  const has = (list: readonly Migration[], { name }: Migration): boolean => list.some((each) => each.name === name);
  const missing = known.filter((each) => !has(done, each) && has(only ?? known, each));
  for (const { name, sha256, sql } of missing) {
    await client.query(sql);
    await client.query('INSERT INTO migration (name, sha256) VALUES ($1, $2)', [name, sha256]);
  }
  return missing.map(({ name }) => name);
}

function migrationsIn(folder: string): (Migration & { sql: string })[] {
  return readdirSync(folder)
    .filter((name) => name.endsWith('.sql'))
    .sort()
    .map((name) => {
      const sql = readFileSync(join(folder, name), 'utf8').replaceAll('\r\n', '\n');
      return { name, sql, sha256: createHash('sha256').update(sql).digest('hex') };
    });
}
