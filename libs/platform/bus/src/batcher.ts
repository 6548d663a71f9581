/** A batch that is slow holds up the next no longer than this. */
const MAX_WAIT_MS = 20;

interface Batch<Item> {
  readonly items: Item[];
  weight: number;
  readonly done: Promise<void>;
  start(trip: Promise<void>): void;
}

/**
 * Lets callers share a trip to a server. Each is served by a trip that starts after it has asked: at the end of this turn
 * of the event loop, or when the trip under way is back. So the busier the callers are, the less each pays.
 */
export class Batcher<Item> {
  private next?: Batch<Item>;
  private underWay = 0;

  /** The weights of a batch's items add up to no more than 1, unless it has only one. */
  constructor(private readonly send: (items: Item[]) => Promise<void>) {}

  /** Settles as the item's trip does. */
  join(item: Item, weight = 0): Promise<void> {
    if (this.next && this.next.weight + weight > 1) this.leave(this.next);
    const batch = (this.next ??= this.open());
    batch.items.push(item);
    batch.weight += weight;
    return batch.done;
  }

  private open(): Batch<Item> {
    let start: Batch<Item>['start'] = () => undefined;
    const done = new Promise<void>((resolve) => (start = resolve));
    const batch = { items: [], weight: 0, done, start };
    if (this.underWay > 0) setTimeout(() => this.leave(batch), MAX_WAIT_MS);
    else setImmediate(() => this.leave(batch));
    return batch;
  }

  private leave(batch: Batch<Item>): void {
    if (this.next !== batch) return;
    this.next = undefined;
    batch.start(this.trip(batch.items));
  }

  private async trip(items: Item[]): Promise<void> {
    this.underWay += 1;
    try {
      await this.send(items);
    } finally {
      this.underWay -= 1;
      const { next } = this;
      if (next) setImmediate(() => this.leave(next));
    }
  }
}
