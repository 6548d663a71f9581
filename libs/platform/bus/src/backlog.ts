import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from '@sallyport/platform/runtime';

const BATCH_SIZE = 500;
/** Records are much cheaper to store in batches, so a batch waits for more as long as more keep arriving. */
const LINGER = { stepMs: 25, mostMs: 200 };
const RETRY_MS = 500;

type Key = number | string;

/** Items that are waiting to be stored, in batches and in order. A failed batch is retried until it succeeds. */
export class Backlog<Item> {
  private readonly items = new Map<Key, Item>();
  private store?: (batch: Item[]) => Promise<void>;
  private draining?: Promise<void>;
  private stopping = false;

  constructor(
    private readonly logger: Logger,
    private readonly onProgress: () => void = () => undefined,
  ) {}

  get size(): number {
    return this.items.size;
  }

  get oldest(): Item | undefined {
    const [first] = this.items.values();
    return first;
  }

  /** An item with the key of one that is still waiting takes its place. */
  add(key: Key, item: Item): void {
    this.items.set(key, item);
    this.wake();
  }

  start(store: (batch: Item[]) => Promise<void>): void {
    this.store = store;
    this.wake();
  }

  /** Stores what is waiting, giving up at the first failure. */
  async stop(): Promise<void> {
    this.stopping = true;
    await this.draining;
    this.store = undefined;
  }

  private wake(): void {
    if (this.store && this.items.size > 0) this.draining ??= this.drain(this.store);
  }

  private async drain(store: (batch: Item[]) => Promise<void>): Promise<void> {
    let failing = false;
    do {
      await this.linger();
      const batch: [Key, Item][] = [];
      for (const entry of this.items) if (batch.push(entry) === BATCH_SIZE) break;
      try {
        await store(batch.map(([, item]) => item));
        for (const [key] of batch) this.items.delete(key);
        this.onProgress();
        failing = false;
      } catch (error) {
        if (!failing) this.logger.outage('audit records cannot be stored yet; they are kept', error);
        failing = true;
        if (this.stopping) break;
        await sleep(RETRY_MS);
      }
    } while (this.items.size > 0);
    this.draining = undefined;
  }

  private async linger(): Promise<void> {
    const end = performance.now() + LINGER.mostMs;
    for (let seen = 0; this.items.size > seen && performance.now() < end;) {
      seen = this.items.size;
      const isDue = seen >= BATCH_SIZE || this.stopping;
      await sleep(isDue ? 0 : LINGER.stepMs);
      if (isDue) return;
    }
  }
}
