import type { Pool } from 'pg';

const EVERY_MS = 60_000;
const ROUNDS_A_DAY = 1440;

/**
 * Refreshes the statistics of tables that have grown. Without them, the planner sorts a whole audit log to find a page.
 */
export async function analyzeGrown(pool: Pool): Promise<void> {
  const { rows } = await pool.query<{ name: string }>(`
    SELECT oid::regclass::text AS name FROM pg_class
    WHERE relkind = 'r' AND relnamespace = current_schema()::regnamespace
      AND pg_relation_size(oid) / 8192 > 2 * relpages + 16`);
  // Use a small sample, since every other query waits for this one.
  for (const { name } of rows) await pool.query(`SET LOCAL default_statistics_target = 20; ANALYZE ${name}`);
}

/** Runs ANALYZE and VACUUM on a timer, because PGlite has no autovacuum. Returns a function that stops the timer. */
export function startMaintenance(pool: Pool): () => void {
  let round = 0;
  const timer = setInterval(() => {
    round += 1;
    // A failure is ignored: ordinary queries report an outage, and the next round tries again.
    (round % ROUNDS_A_DAY === 0 ? pool.query('VACUUM') : analyzeGrown(pool)).catch(() => undefined);
  }, EVERY_MS).unref();
  return () => clearInterval(timer);
}
