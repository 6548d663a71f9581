import { RequestError } from '@sallyport/contracts/proto';
import type { Logger } from '@sallyport/platform/runtime';

/** Runs a task at an interval, never two runs at once. A run that fails is not retried before the next interval. */
export class PeriodicTask {
  private readonly stopping = new AbortController();
  private timer?: NodeJS.Timeout;
  private running?: Promise<void>;

  constructor(
    private readonly everyMs: number,
    private readonly work: () => Promise<void>,
  ) {}

  get signal(): AbortSignal {
    return this.stopping.signal;
  }

  start(logger: Logger): void {
    this.timer = setInterval(() => {
      this.running ??= this.work()
        .catch((error: unknown) => {
          // A RequestError here means that the database is down, which is reported elsewhere.
          if (!(error instanceof RequestError)) logger.fault("the audit service's background work failed", error);
        })
        .finally(() => (this.running = undefined));
    }, this.everyMs);
  }

  async stop(): Promise<void> {
    clearInterval(this.timer);
    this.stopping.abort();
    await this.running;
  }
}
