import { StartupError } from '@sallyport/platform/runtime';
import type { PoolClient } from 'pg';
import type { Database } from './database';
import { applyMigrations, inTransaction, type Migration } from './migrate';

const BATCH_ROWS = 500;

/** A dump has its migrations first, then each table's rows in PostgreSQL's own text form, then the sequences. */
export type DumpPart =
  | { readonly kind: 'migrations'; readonly migrations: readonly Migration[] }
  | { readonly kind: 'rows'; readonly table: string; readonly rows: readonly string[] }
  | { readonly kind: 'sequence'; readonly name: string; readonly value: string };

interface Table {
  readonly name: string;
  /** The table's qualified name and its column list, both quoted for SQL. */
  readonly path: string;
  readonly columns: string;
  /** The tables that its foreign keys point at. */
  readonly needs: string[];
}

/**
 * Lists the tables, each after those that it references. They are read from PostgreSQL's catalogue, so a new migration
 * needs no change here.
 */
async function tablesOf(client: PoolClient): Promise<Table[]> {
  const { rows: waiting } = await client.query<Table>(`
    SELECT relname::text AS name, format('%I.%I', current_schema(), relname) AS path,
      (SELECT string_agg(quote_ident(attname), ', ' ORDER BY attnum) FROM pg_attribute
        WHERE attrelid = t.oid AND attnum > 0 AND NOT attisdropped AND attgenerated = '') AS columns,
      ARRAY(SELECT parent.relname::text FROM pg_constraint JOIN pg_class parent ON parent.oid = confrelid
        WHERE conrelid = t.oid AND confrelid <> t.oid) AS needs
    FROM pg_class t
    WHERE relnamespace = (SELECT oid FROM pg_namespace WHERE nspname = current_schema())
      AND relkind IN ('r', 'p') AND NOT relispartition AND relname <> 'migration'
    ORDER BY relname`);
  const ordered: Table[] = [];
  while (waiting.length > 0) {
    const next = waiting.findIndex(({ needs }) => !waiting.some(({ name }) => needs.includes(name)));
    if (next < 0) throw new Error('the foreign keys of some tables form a circle');
    ordered.push(...waiting.splice(next, 1));
  }
  return ordered;
}

/** Writes out everything in the database, in batches, from one consistent snapshot. */
export function dump(database: Database, write: (part: DumpPart) => Promise<void>): Promise<void> {
  return inTransaction(database, async (client) => {
    await client.query(`SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY;
      SET LOCAL DateStyle = ISO; SET LOCAL TimeZone = UTC; SET LOCAL idle_in_transaction_session_timeout = 0`);
    const applied = await client.query<Migration>('SELECT name, sha256 FROM migration ORDER BY name');
    await write({ kind: 'migrations', migrations: applied.rows });

    for (const { name, path } of await tablesOf(client)) {
      await client.query(`DECLARE dumped NO SCROLL CURSOR FOR SELECT ROW(t.*)::text AS text FROM ${path} t`);
      for (;;) {
        const { rows } = await client.query<{ text: string }>(`FETCH ${BATCH_ROWS} FROM dumped`);
        if (rows.length === 0) break;
        await write({ kind: 'rows', table: name, rows: rows.map(({ text }) => text) });
      }
      await client.query('CLOSE dumped');
    }

    const sequences = await client.query<{ name: string; value: string }>(`
      SELECT sequencename::text AS name, last_value::text AS value FROM pg_sequences
      WHERE schemaname = current_schema() AND last_value IS NOT NULL ORDER BY 1`);
    for (const sequence of sequences.rows) await write({ kind: 'sequence', ...sequence });
  });
}

/**
 * Restores a dump into a database that Sallyport has not used, in one transaction. The rows are loaded into the schema
 * that they came from, and later migrations are applied afterwards. `beforeCommit` can abort by throwing.
 */
export function load(
  database: Database,
  parts: AsyncIterable<DumpPart> | Iterable<DumpPart>,
  { beforeCommit, folder }: { beforeCommit?: (client: PoolClient) => Promise<void>; folder?: string } = {},
): Promise<void> {
  return inTransaction(database, async (client) => {
    await client.query('SET LOCAL idle_in_transaction_session_timeout = 0');
    const { rows } = await client.query<{ used: boolean }>(`SELECT to_regclass('migration') IS NOT NULL AS used`);
    if (rows[0]?.used) throw new StartupError('the database has been used already; restore into a new one');

    let tables: Table[] = [];
    for await (const part of parts) {
      if (part.kind === 'migrations') {
        await applyMigrations(client, folder, part.migrations);
        tables = await tablesOf(client);
      } else if (part.kind === 'sequence') {
        await client.query('SELECT setval(quote_ident($1), $2)', [part.name, part.value]);
      } else {
        const { path, columns } = tables.find(({ name }) => name === part.table) ?? {};
        if (!path) throw new StartupError('the backup has rows for a table that its migrations do not make');
        await client.query(
          `INSERT INTO ${path} (${columns}) OVERRIDING SYSTEM VALUE SELECT ${columns} FROM unnest($1::text[]::${path}[])`,
          [part.rows],
        );
      }
    }
    await applyMigrations(client, folder);
    await beforeCommit?.(client);
  });
}
