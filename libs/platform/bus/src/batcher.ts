/** The longest that a batch waits for the one before it. */
const MAX_WAIT_MS = 20;

interface Batch<Item> {
  readonly items: Item[];
  weight: number;
  readonly done: Promise<void>;
  start(request: Promise<void>): void;
}

/**
 * Combines items from many callers into one request to a server. A batch is sent at the end of the current turn of the
 * event loop or, if a request is in flight, when that one returns. So batches grow with the load.
 */
export class Batcher<Item> {
  private next?: Batch<Item>;
  private inFlight = 0;

  /** The weights of a batch's items add up to no more than 1, unless it has only one. */
  constructor(private readonly send: (items: Item[]) => Promise<void>) {}

  /** Adds an item to the next batch, and settles when that batch's request does. */
  join(item: Item, weight = 0): Promise<void> {
    if (this.next && this.next.weight + weight > 1) this.flush(this.next);
    const batch = (this.next ??= this.open());
    batch.items.push(item);
    batch.weight += weight;
    return batch.done;
  }

  private open(): Batch<Item> {
    let start: Batch<Item>['start'] = () => undefined;
    const done = new Promise<void>((resolve) => (start = resolve));
    const batch = { items: [], weight: 0, done, start };
    if (this.inFlight > 0) setTimeout(() => this.flush(batch), MAX_WAIT_MS);
    else setImmediate(() => this.flush(batch));
    return batch;
  }

  private flush(batch: Batch<Item>): void {
    if (this.next !== batch) return;
    this.next = undefined;
    batch.start(this.request(batch.items));
  }

  private async request(items: Item[]): Promise<void> {
    this.inFlight += 1;
    try {
      await this.send(items);
    } finally {
      this.inFlight -= 1;
      const { next } = this;
      if (next) setImmediate(() => this.flush(next));
    }
  }
}
