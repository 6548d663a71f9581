import type { Pool } from 'pg';

const EVERY_MS = 60_000;
const ROUNDS_A_DAY = 1440;

/** Without statistics, the planner sorts a whole audit log to find one page of it. */
export async function analyzeGrown(pool: Pool): Promise<void> {
  const { rows } = await pool.query<{ name: string }>(`
    SELECT oid::regclass::text AS name FROM pg_class
    WHERE relkind = 'r' AND relnamespace = current_schema()::regnamespace
      AND pg_relation_size(oid) / 8192 > 2 * relpages + 16`);
  // A small sample, since every other query waits for this one.
  for (const { name } of rows) await pool.query(`SET LOCAL default_statistics_target = 20; ANALYZE ${name}`);
}

/** PGlite has no autovacuum, so this does its work. Gives the way to stop it. */
export function keepUp(pool: Pool): () => void {
  let round = 0;
  const timer = setInterval(() => {
    round += 1;
    // Whoever needs the database reports an outage, and the next round tries again.
    (round % ROUNDS_A_DAY === 0 ? pool.query('VACUUM') : analyzeGrown(pool)).catch(() => undefined);
  }, EVERY_MS).unref();
  return () => clearInterval(timer);
}
