import { setTimeout as sleep } from 'node:timers/promises';

/** The first words of an answer never wait. */
const FREE_BATCHES = 4;
/** A batch of this many events has gathered already. */
const FULL_BATCH = 16;

/**
 * Paces the streams that are scanned as they go. A scan costs the same for three words as for one, and less beside other
 * streams' scans, so after each a stream waits for the next beat. One that is slower than the beat is never delayed.
 */
export class StreamPacer {
  private next?: Promise<void>;

  constructor(private readonly everyMs: number) {}

  /** What a stream waits for, if anything, after its `count`th batch. */
  after(count: number, events: number): Promise<void> | undefined {
    if (this.everyMs === 0 || count < FREE_BATCHES || events >= FULL_BATCH) return undefined;
    return (this.next ??= sleep(this.everyMs).then(() => (this.next = undefined)));
  }
}
