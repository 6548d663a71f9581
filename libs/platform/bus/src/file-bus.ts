import { EventEmitter, once } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { RequestError } from '@sallyport/contracts/proto';
import type { Logger } from '@sallyport/platform/runtime';
import { Backlog } from './backlog';
import { Bus, type BusBacklog, type Consumer, type RecordHandler } from './bus';
import { Journal } from './journal';

/** Once the oldest unstored record is this old, requests wait, so that records stay quick to query. */
const MAX_LAG_MS = 1000;
const MAX_WAIT_MS = 10_000;

interface Entry {
  readonly body: string;
  /** This is not written to the journal, so a replayed record has none. */
  readonly traceparent?: string;
  readonly file: number;
  readonly at: number;
}

/** The records that a stopped process left in its journal. The database may have some of them already. */
export function* journalledRecords(folder: string): Generator<{ id: string; body: string }> {
  for (const { line } of new Journal(folder).replay()) {
    try {
      const { id } = JSON.parse(line) as { id: unknown };
      if (typeof id === 'string') yield { id, body: line };
    } catch {
      // Skip lines that are not records: `canAppend` writes empty ones, and a power cut can leave zeros.
    }
  }
}

/** The bus of a single process: a journal on disk, replayed at start and trimmed as the database commits. */
export class FileBus extends Bus {
  readonly system = 'journal';
  readonly destination = 'audit';
  private readonly events = new EventEmitter().setMaxListeners(0);
  private readonly journal: Journal;
  private readonly backlog: Backlog<Entry>;
  private group?: { bodies: string[]; traceparents: (string | undefined)[]; written: Promise<void> };
  private count = 0;
  private failing = false;
  private hasConsumer = false;

  constructor(
    folder: string,
    private readonly logger: Logger,
  ) {
    super();
    this.journal = new Journal(folder);
    this.backlog = new Backlog(logger, () => {
      this.journal.trimBefore(this.backlog.oldest?.file ?? Infinity);
      this.events.emit('stored');
    });
    for (const { file, line } of this.journal.replay()) this.enqueue(line, file);
  }

  async append(body: string, traceparent?: string): Promise<void> {
    // During a restore there is no consumer, so waiting for the backlog to shrink would never end.
    if (this.hasConsumer && this.lag() > MAX_LAG_MS) await this.catchUp();
    // All the records of one turn of the event loop share a write.
    this.group ??= { bodies: [], traceparents: [], written: nextTurn().then(() => this.writeGroup()) };
    this.group.bodies.push(body);
    this.group.traceparents.push(traceparent);
    return this.group.written;
  }

  canAppend(): Promise<boolean> {
    // After a failed write no request may arrive to try again, so probe the disk with an empty line.
    if (this.failing) this.write(['']);
    return Promise.resolve(!this.failing && this.lag() < MAX_WAIT_MS);
  }

  readBacklog(): Promise<BusBacklog> {
    return Promise.resolve({ messages: this.backlog.size, ageMs: Math.max(0, this.lag()) });
  }

  consume(handler: RecordHandler): Consumer {
    this.hasConsumer = true;
    this.backlog.start((entries) =>
      handler(
        entries.map(({ body }) => body),
        entries.map(({ traceparent }) => traceparent),
      ),
    );
    return this.backlog;
  }

  hint(topic: string): void {
    this.events.emit(`hint:${topic}`);
  }

  onHint(topic: string, listener: () => void): void {
    this.events.on(`hint:${topic}`, listener);
  }

  close(): Promise<void> {
    this.journal.close();
    return Promise.resolve();
  }

  private lag(): number {
    return performance.now() - (this.backlog.oldest?.at ?? Infinity);
  }

  private async catchUp(): Promise<void> {
    const signal = AbortSignal.timeout(MAX_WAIT_MS);
    try {
      while (this.lag() > MAX_LAG_MS) await once(this.events, 'stored', { signal });
    } catch {
      throw new RequestError('unavailable', 'audit records are not being stored');
    }
  }

  private writeGroup(): void {
    const { bodies = [], traceparents } = this.group ?? {};
    this.group = undefined;
    this.write(bodies, traceparents);
    if (this.failing) throw new RequestError('unavailable', 'the audit record could not be written');
  }

  private write(bodies: string[], traceparents: (string | undefined)[] = []): void {
    try {
      const file = this.journal.append(bodies);
      bodies.forEach((body, index) => this.enqueue(body, file, traceparents[index]));
      this.failing = false;
    } catch (error) {
      if (!this.failing) this.logger.outage('the audit journal cannot be written', error);
      this.failing = true;
    }
  }

  private enqueue(body: string, file: number, traceparent?: string): void {
    if (body) this.backlog.add(this.count++, { body, traceparent, file, at: performance.now() });
  }
}
