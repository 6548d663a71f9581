import type { Database } from '@sallyport/platform/db';
import type { SinkLag } from '@sallyport/platform/telemetry';

/** Returns the number of failing sinks and the worst lag, across the enabled sinks of every organization. */
export async function worstLag(database: Database): Promise<SinkLag> {
  const [lag] = await database.run(
    (db) => db.$queryRaw<[SinkLag]>`
      SELECT count(*) FILTER (WHERE sink.failures > 0)::float8 AS failing,
        coalesce(max(chain.seq - next.seq + 1), 0)::float8 AS records,
        greatest(extract(epoch FROM now() - min(next.timestamp)), 0)::float8 AS seconds
      FROM siem_sink AS sink
      LEFT JOIN audit_chain AS chain USING (org_id)
      LEFT JOIN LATERAL (
        SELECT seq, timestamp FROM audit_record
        WHERE org_id = sink.org_id AND seq > sink.delivered_seq ORDER BY seq LIMIT 1
      ) AS next ON true
      WHERE sink.enabled`,
  );
  return lag;
}
