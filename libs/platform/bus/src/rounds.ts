/** A round that is slow holds up the next no longer than this. */
const MAX_WAIT_MS = 20;

interface Round<Item> {
  readonly items: Item[];
  weight: number;
  readonly done: Promise<void>;
  start(trip: Promise<void>): void;
}

/**
 * Lets callers share a trip to a server. Each is served by a trip that starts after it has asked: at the end of this turn
 * of the event loop, or when the trip under way is back. So the busier the callers are, the less each pays.
 */
export class Rounds<Item> {
  private next?: Round<Item>;
  private underWay = 0;

  /** The weights of a round's items add up to no more than 1, unless it has only one. */
  constructor(private readonly send: (items: Item[]) => Promise<void>) {}

  /** Settles as the item's trip does. */
  join(item: Item, weight = 0): Promise<void> {
    if (this.next && this.next.weight + weight > 1) this.leave(this.next);
    const round = (this.next ??= this.open());
    round.items.push(item);
    round.weight += weight;
    return round.done;
  }

  private open(): Round<Item> {
    let start: Round<Item>['start'] = () => undefined;
    const done = new Promise<void>((resolve) => (start = resolve));
    const round = { items: [], weight: 0, done, start };
    if (this.underWay > 0) setTimeout(() => this.leave(round), MAX_WAIT_MS);
    else setImmediate(() => this.leave(round));
    return round;
  }

  private leave(round: Round<Item>): void {
    if (this.next !== round) return;
    this.next = undefined;
    round.start(this.trip(round.items));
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
