import { availableParallelism } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Models } from '@sallyport/ml/catalog';
import type { Logger, Settings } from '@sallyport/platform/runtime';
import { ModelProcess } from './model-process';

const PAUSE_MS = { least: 100, most: 30_000 };
/** More threads than this gain little on texts as short as a window. */
const MAX_THREADS = 4;

export type Worker = Pick<ModelProcess, 'run' | 'isAlive'>;

/** Keeps a number of model processes running. There are none until `start` is called. */
export class ModelWorkers {
  /** Called when a process has become ready. */
  onReady?: () => void;
  private readonly processes = new Set<ModelProcess>();
  private readonly loaded = new Set<ModelProcess>();
  private readonly closing = new AbortController();

  constructor(
    readonly models: Models,
    private readonly settings: Settings['modelHost'],
    private readonly logger: Logger,
  ) {}

  get ready(): Worker[] {
    return [...this.loaded].filter(({ isAlive }) => isAlive);
  }

  /** Aborted by `close`. */
  get closed(): AbortSignal {
    return this.closing.signal;
  }

  /** Returns once the first process has passed its self-check, or throws what stopped it. The others follow. */
  async start(): Promise<void> {
    this.closed.throwIfAborted();
    const first = this.spawn();
    const { precision } = await first.ready;
    if (precision === 'fp32')
      this.logger.warn('the models failed their self-check in int8, and run more slowly in fp32');
    void this.keep(first);
    for (let count = 1; count < this.settings.workers; count += 1) void this.keep(this.spawn());
  }

  async close(): Promise<void> {
    this.closing.abort();
    for (const each of this.processes) each.kill();
    await Promise.all(Array.from(this.processes, ({ ended }) => ended));
  }

  private spawn(): ModelProcess {
    const { dir, workers } = this.settings;
    const threads = Math.min(MAX_THREADS, Math.max(1, Math.floor(availableParallelism() / workers)));
    const child = new ModelProcess(this.models.wanted?.name ?? '', dir, threads);
    this.processes.add(child);
    child.ready.then(
      () => {
        this.loaded.add(child);
        this.onReady?.();
      },
      () => undefined,
    );
    void child.ended.then(() => [this.processes, this.loaded].forEach((set) => set.delete(child)));
    return child;
  }

  /** Replaces a process whenever it ends, more slowly each time that one fails to load. */
  private async keep(first: ModelProcess): Promise<void> {
    const { signal } = this.closing;
    for (let [child, pause] = [first, PAUSE_MS.least]; ; child = this.spawn()) {
      const failure = await child.ready.then(
        () => undefined,
        (error: unknown) => error,
      );
      await child.ended;
      if (signal.aborted) return;
      this.logger.outage('a model process has ended, and is started again', failure ?? new Error('it died'));
      pause = failure ? Math.min(pause * 4, PAUSE_MS.most) : PAUSE_MS.least;
      if (!(await sleep(pause, true, { signal }).catch(() => false))) return;
    }
  }
}
