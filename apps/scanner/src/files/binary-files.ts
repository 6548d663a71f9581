import type { CallContext, FileText } from '@sallyport/contracts/proto';
import { PAST_TIME_LIMIT } from '@sallyport/detection/attachments';
import { type Limits, poolSize, WorkerPool } from '@sallyport/platform/runtime';
import type { ReadTask } from './protocol';
import { ReaderProcess } from './reader-process';
import { TextCache } from './text-cache';

/** Of a request's time. The rest is for the picture in hand, and for the text of the pages after it. */
const PICTURES_SHARE = 2 / 3;
/** The share of a reader's memory that unpacked data may take. Parsing XML needs several times its size. */
const UNPACKED_SHARE = 1 / 8;

/** Reads PDFs, Office files and images in child processes, which start when the first one comes. */
export class BinaryFiles {
  private readonly cache = new TextCache();
  private readonly pool: WorkerPool<ReadTask, FileText>;
  private readonly limits: Omit<ReadTask['limits'], 'picturesUntil'>;
  private readonly timeoutMs: number;

  constructor({ textBytes, fileMemoryBytes, fileTimeoutMs }: Limits) {
    this.limits = { textBytes, unpackedBytes: Math.floor(fileMemoryBytes * UNPACKED_SHARE) };
    this.timeoutMs = fileTimeoutMs;
    this.pool = new WorkerPool({
      start: () => new ReaderProcess(fileMemoryBytes),
      size: poolSize(4),
      queueLength: 128,
    });
  }

  /** When a request that starts now stops reading pictures. All of its files share that time, and so do their waits. */
  picturesUntil({ deadline }: CallContext): number {
    const now = Date.now();
    return now + Math.min(deadline - now, this.timeoutMs) * PICTURES_SHARE;
  }

  read(data: Uint8Array, caller: string, context: CallContext, picturesUntil: number): Promise<FileText> {
    return this.cache.get(
      caller,
      data,
      () => this.pool.run({ data, limits: { ...this.limits, picturesUntil } }, caller, context),
      ({ problem, unread }) => !problem && !unread.includes(PAST_TIME_LIMIT),
    );
  }

  close(): Promise<void> {
    return this.pool.close();
  }
}
