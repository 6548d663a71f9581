import { setTimeout as sleep } from 'node:timers/promises';
import { RequestError } from '@sallyport/contracts/proto';
import type { Logger } from '@sallyport/platform/runtime';
import type { ConnectionOptions, ConsumerMessages, JetStreamClient, JsMsg } from 'nats';
import { Backlog } from './backlog';
import { Batcher } from './batcher';
import { Bus, type BusBacklog, type Consumer, type RecordHandler } from './bus';
import { NatsLink } from './nats-link';
import { AUDIT_CONSUMER, AUDIT_STREAM, AUDIT_SUBJECT } from './nats-setup';
import { splitTraceparent, withTraceparent } from './traced-record';

const ACK_WAIT_MS = 5000;
/** A message holds a record on each line, up to this many records and characters. NATS takes 1 MB by default. */
const MESSAGE = { records: 32, length: 128 * 1024 };
/** With this many records waiting for the database, the rest are left on the bus. */
const MAX_HELD = 2000;
const PULL = { max_messages: 200, expires: 2000 };

interface Delivered {
  readonly line: string;
  /** Set only on a message's last record, so that the message is acknowledged once all of its records are stored. */
  readonly message?: JsMsg;
}

/** The bus of the mesh: a JetStream work queue for records, and plain subjects for hints. */
export class NatsBus extends Bus {
  readonly system = 'nats';
  readonly destination = AUDIT_SUBJECT;
  private readonly link: NatsLink;
  private client?: JetStreamClient;
  private readonly appends = new Batcher<string>(async (lines) => {
    await this.jetStream().publish(AUDIT_SUBJECT, Buffer.from(lines.join('\n')));
  });
  private readonly probes = new Batcher<void>(async () => {
    await this.jetStream().streams.get(AUDIT_STREAM);
  });

  constructor(
    options: ConnectionOptions,
    private readonly logger: Logger,
  ) {
    super();
    this.link = new NatsLink(options, logger);
  }

  /** Settles once NATS has first been reached. */
  get connected(): Promise<unknown> {
    return this.link.opened;
  }

  async append(body: string, traceparent?: string): Promise<void> {
    try {
      const weight = Math.max(1 / MESSAGE.records, body.length / MESSAGE.length);
      await this.appends.join(withTraceparent(body, traceparent), weight);
    } catch {
      throw new RequestError('unavailable', 'the audit record could not be made durable');
    }
  }

  async canAppend(): Promise<boolean> {
    try {
      await this.probes.join();
      return true;
    } catch {
      return false;
    }
  }

  async readBacklog(): Promise<BusBacklog> {
    const { state } = await (await this.jetStream().streams.get(AUDIT_STREAM)).info(true);
    const { messages, first_ts } = state;
    return { messages, ageMs: messages > 0 ? Math.max(0, Date.now() - Date.parse(first_ts)) : 0 };
  }

  consume(handler: RecordHandler): Consumer {
    const backlog = new Backlog<Delivered>(this.logger);
    backlog.start(async (batch) => {
      const records = batch.map(({ line }) => splitTraceparent(line));
      await handler(
        records.map(({ body }) => body),
        records.map(({ traceparent }) => traceparent),
      );
      for (const { message } of batch) message?.ack();
    });

    let stopped = false;
    let pull: ConsumerMessages | undefined;
    const hold = (message: JsMsg): void => {
      const lines = message.string().split('\n');
      lines.forEach((line, at) =>
        backlog.add(`${message.seq} ${at}`, { line, message: at === lines.length - 1 ? message : undefined }),
      );
    };
    const follow = async (): Promise<void> => {
      while (!stopped && !this.link.isClosed) {
        try {
          const consumer = await this.jetStream().consumers.get(AUDIT_STREAM, AUDIT_CONSUMER);
          while (!stopped && this.link.current) {
            // Short pulls, so that one lost with a restarted server is soon replaced.
            if (backlog.size > MAX_HELD) await sleep(10);
            else for await (const message of (pull = await consumer.fetch(PULL))) hold(message);
          }
        } catch {
          await sleep(100);
        }
      }
    };
    void follow();
    return {
      async stop() {
        stopped = true;
        pull?.stop();
        await backlog.stop();
      },
    };
  }

  hint(topic: string): void {
    this.link.current?.publish(`sallyport.hint.${topic}`);
  }

  onHint(topic: string, listener: () => void): void {
    void this.link.opened.then((connection) =>
      connection?.subscribe(`sallyport.hint.${topic}`, { callback: () => listener() }),
    );
  }

  close(): Promise<void> {
    return this.link.close();
  }

  private jetStream(): JetStreamClient {
    const connection = this.link.current;
    if (!connection) throw new Error('NATS is not connected');
    return (this.client ??= connection.jetstream({ timeout: ACK_WAIT_MS }));
  }
}
