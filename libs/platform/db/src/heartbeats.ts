import { setTimeout as sleep } from 'node:timers/promises';
import type { Database } from './database';

/** A gateway trusts its configuration this long after it asked, and a write waits no longer for a silent one. */
export const LEASE_MS = 3000;

/** The bus topic that tells gateways to look for a new revision now, rather than at their next heartbeat. */
export const CONFIG_CHANGED = 'config';

/**
 * Says that a gateway is alive and has applied a revision, then gives the newest one. The order matters:
 * a write that commits too late for the second query sees the first, and so waits for this gateway.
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
 * Returns once no gateway can admit a request under an older revision: each has applied this one or let its
 * lease lapse. After one lease that is true of them all, whatever the database can still tell us.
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
