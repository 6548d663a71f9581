import { randomUUID } from 'node:crypto';
import type { Database, Rows } from '@sallyport/platform/db';
import { SEND_TIMEOUT_MS } from './sink-client';

/** If a replica dies, its sinks wait this long before another replica takes them over. */
const LEASE_MS = SEND_TIMEOUT_MS + 3000;

/**
 * One replica's exclusive right to deliver to a sink, for a limited time. Each step is one SQL statement that uses the
 * database's clock, so no lock is held while waiting for the sink. A replica that has lost its lease changes nothing.
 */
export class Lease {
  private constructor(
    private readonly database: Database,
    readonly sink: Rows.SiemSink,
  ) {}

  /** Leases sinks that have records waiting and are neither backing off nor leased already, healthy ones first. */
  static async take(database: Database, most: number): Promise<Lease[]> {
    const sinks = await database.run(
      (db) => db.$queryRaw<Rows.SiemSink[]>`
        WITH due AS MATERIALIZED (
          SELECT id FROM siem_sink JOIN audit_chain USING (org_id)
          WHERE enabled AND delivered_seq < seq AND (due_at IS NULL OR due_at <= now())
          ORDER BY failures, last_delivered_at NULLS FIRST LIMIT ${most} FOR UPDATE OF siem_sink SKIP LOCKED)
        UPDATE siem_sink SET lease = ${randomUUID()}, due_at = now() + ${LEASE_MS} * interval '1 millisecond'
        FROM due WHERE siem_sink.id = due.id RETURNING siem_sink.*`,
    );
    return sinks.map((sink) => new Lease(database, sink));
  }

  /** Stores the cursor and renews the lease. Returns false if the lease has been lost. */
  async advance(seq: number, problem?: string): Promise<boolean> {
    const { id, lease } = this.sink;
    this.sink.failures = 0;
    const changed = await this.database.run(
      (db) => db.$executeRaw`
        UPDATE siem_sink SET delivered_seq = ${seq}, last_delivered_at = now(), failures = 0,
          last_error = ${problem ?? null}, due_at = now() + ${LEASE_MS} * interval '1 millisecond'
        WHERE id = ${id} AND lease = ${lease}`,
    );
    return changed > 0;
  }

  async fail(problem: string, waitMs: number): Promise<void> {
    const { id, lease } = this.sink;
    await this.database.run(
      (db) => db.$executeRaw`
        UPDATE siem_sink SET failures = failures + 1, last_error = ${problem}, lease = NULL,
          due_at = now() + ${waitMs} * interval '1 millisecond'
        WHERE id = ${id} AND lease = ${lease}`,
    );
  }

  async release(): Promise<void> {
    const { id, lease } = this.sink;
    await this.database.run((db) =>
      db.siemSink.updateMany({ where: { id, lease }, data: { lease: null, due_at: null } }),
    );
  }
}
