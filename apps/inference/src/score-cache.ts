import { createHmac, randomBytes } from 'node:crypto';
import type { Mark } from '@sallyport/contracts/proto';
import { LRUCache } from 'lru-cache';
import type { Task } from './protocol';

/** Roughly, in bytes, and `overdue` in windows. */
const SIZES = { room: 64 * 1024 * 1024, entry: 200, mark: 100, overdue: 100_000 };

/** The scores of windows that have been read. It holds no text, and its key dies with the process. */
export class ScoreCache {
  private readonly secret = randomBytes(32);
  private readonly entries = new LRUCache<string, Mark[]>({
    maxSize: SIZES.room,
    sizeCalculation: (marks) => SIZES.entry + SIZES.mark * marks.length,
  });
  /** The windows that some request's budget did not reach. */
  readonly overdue = new LRUCache<string, true>({ maxSize: SIZES.overdue, sizeCalculation: () => 1 });

  keyOf(orgId: string, { detector, labels, text }: Task): string {
    const hash = createHmac('sha256', this.secret).update(JSON.stringify([orgId, detector, labels]));
    return hash.update(text, 'utf16le').digest('base64');
  }

  get(key: string): Mark[] | undefined {
    return this.entries.get(key);
  }

  set(key: string, marks: Mark[]): Mark[] {
    this.entries.set(key, marks);
    return marks;
  }
}
