import { causeOf, StartupError } from '@sallyport/platform/runtime';
import { AckPolicy, connect, type ConnectionOptions, DiscardPolicy, nanos, RetentionPolicy, StorageType } from 'nats';

export const AUDIT_STREAM = 'SALLYPORT_AUDIT';
export const AUDIT_SUBJECT = 'sallyport.audit';
export const AUDIT_CONSUMER = 'audit';

/**
 * Creates the stream and its consumer if they are missing. Existing ones keep the settings that an operator gave them.
 * NATS does not deduplicate messages here: the audit service drops repeated records by their ids.
 */
export async function prepareNats(options: ConnectionOptions): Promise<void> {
  const connection = await connect({ ...options, reconnect: false }).catch((error: unknown) => {
    throw new StartupError(`cannot connect to NATS at ${String(options.servers)}: ${causeOf(error)}`);
  });
  try {
    const { streams, consumers } = await connection.jetstreamManager();
    await streams.info(AUDIT_STREAM).catch(() =>
      streams.add({
        name: AUDIT_STREAM,
        subjects: [AUDIT_SUBJECT],
        storage: StorageType.File,
        retention: RetentionPolicy.Workqueue,
        // A full stream must refuse the new record, and so the request, rather than lose an old one.
        discard: DiscardPolicy.New,
      }),
    );
    await consumers.info(AUDIT_STREAM, AUDIT_CONSUMER).catch(() =>
      consumers.add(AUDIT_STREAM, {
        durable_name: AUDIT_CONSUMER,
        ack_policy: AckPolicy.Explicit,
        ack_wait: nanos(5000),
        max_ack_pending: 4000,
      }),
    );
  } catch (error) {
    throw new StartupError(`NATS at ${String(options.servers)} must have JetStream enabled: ${causeOf(error)}`);
  } finally {
    await connection.close();
  }
}
