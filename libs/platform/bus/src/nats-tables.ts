import { RequestError } from '@sallyport/contracts/proto';
import type { Logger } from '@sallyport/platform/runtime';
import { type ConnectionOptions, type KV, type NatsError, StorageType } from 'nats';
import { NatsLink } from './nats-link';
import { type Table, type TableName, Tables, TABLES } from './table';

const WAIT_MS = 5000;
/** JetStream's code for a write that expected another revision. */
const WRONG_REVISION = 10_071;

export class NatsTables extends Tables {
  private readonly link: NatsLink;
  private readonly buckets = new Map<TableName, Promise<KV>>();

  constructor(options: ConnectionOptions, logger: Logger) {
    super();
    this.link = new NatsLink(options, logger);
  }

  /** Settles once NATS has first been reached. */
  get connected(): Promise<unknown> {
    return this.link.opened;
  }

  table(name: TableName): Table {
    return {
      read: (key) =>
        this.using(name, async (bucket) => {
          const entry = await bucket.get(key);
          return entry ? { value: entry.string(), revision: entry.revision } : undefined;
        }),
      write: (key, value, revision) =>
        this.using(name, (bucket) =>
          bucket.put(key, value, { previousSeq: revision }).catch((error: unknown) => {
            if ((error as NatsError).api_error?.err_code !== WRONG_REVISION) throw error;
            return undefined;
          }),
        ),
    };
  }

  close(): Promise<void> {
    return this.link.close();
  }

  private async using<T>(name: TableName, work: (bucket: KV) => Promise<T>): Promise<T> {
    try {
      const connection = this.link.current;
      if (!connection) throw new Error('NATS is not connected');
      const { keepMs } = TABLES[name];
      // A read from a follower could be stale, so every read goes to the leader.
      const options = { history: 1, ttl: keepMs, storage: StorageType.File, allow_direct: false };
      const bucket =
        this.buckets.get(name) ?? connection.jetstream({ timeout: WAIT_MS }).views.kv(`sallyport-${name}`, options);
      this.buckets.set(name, bucket);
      return await work(await bucket);
    } catch {
      // The server may have come back without the bucket, which the next call then makes again.
      this.buckets.delete(name);
      throw new RequestError('unavailable', 'the shared counters cannot be reached');
    }
  }
}
