import { setTimeout as sleep } from 'node:timers/promises';

/** The first words of an answer never wait. */
const FREE_BATCHES = 4;
/** A batch of this many events is large enough without a wait. */
const FULL_BATCH = 16;

/**
 * Paces the streams that are scanned as they go. A scan costs about the same for three words as for one, and several streams'
 * scans cost less together. So after each scan, a stream waits for a timer that all streams share. Its next words gather
 * meanwhile. A stream whose pieces are further apart than the timer's interval is never delayed.
 */
export class StreamPacer {
  private next?: Promise<void>;

  constructor(private readonly everyMs: number) {}

  /** Returns what a stream must wait for after its `count`th batch, if anything. */
  after(count: number, events: number): Promise<void> | undefined {
    if (this.everyMs === 0 || count < FREE_BATCHES || events >= FULL_BATCH) return undefined;
    return (this.next ??= sleep(this.everyMs).then(() => (this.next = undefined)));
  }
}
