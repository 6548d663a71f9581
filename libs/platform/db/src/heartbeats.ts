import { setTimeout as sleep } from 'node:timers/promises';
import type { Database } from './database';

/**
 * A gateway trusts its configuration for this long after a heartbeat. A write waits at most this long for a gateway
 * that does not respond.
 */
export const LEASE_MS = 3000;

/** The bus topic that tells gateways to look for a new revision now, rather than at their next heartbeat. */
export const CONFIG_CHANGED = 'config';

/**
 * Records that a gateway is alive and has applied a revision, then returns the newest revision. The order matters: a
 * write that commits too late for the second query sees the first, and so waits for this gateway.
 */
export function heartbeat(database: Database, id: string, applied: bigint): Promise<bigint> {
  return database.run(async (db) => {
    await db.$executeRaw`
      INSERT INTO gateway (id, applied, seen_at) VALUES (${id}, ${applied}, clock_timestamp())
      ON CONFLICT (id) DO UPDATE SET applied = excluded.applied, seen_at = excluded.seen_at`;
    return (await db.installation.findFirstOrThrow({ select: { revision: true } })).revision;
  });
}

/** Forgets a gateway that is stopping, and any that died long ago. */
export async function retireGateway(database: Database, id: string): Promise<void> {
  await database.run(
    (db) => db.$executeRaw`DELETE FROM gateway WHERE id = ${id} OR seen_at < now() - interval '1 day'`,
  );
}

/**
 * Waits until no gateway can admit a request under an older revision, because each has applied this one or its lease
 * has expired. That is certain after `LEASE_MS`, even if the database stops answering.
 */
export async function awaitGateways(database: Database, revision: bigint): Promise<void> {
  const end = performance.now() + LEASE_MS;
  for (let pause = 4; performance.now() < end; pause = Math.min(pause * 1.5, 50)) {
    await sleep(pause);
    const behind = await database
      .run(
        (db) => db.$queryRaw<unknown[]>`
          SELECT 1 FROM gateway
          WHERE applied < ${revision} AND seen_at > clock_timestamp() - make_interval(secs => ${LEASE_MS / 1000})`,
      )
      .catch(() => undefined);
    if (behind?.length === 0) return;
  }
}
