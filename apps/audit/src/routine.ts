import { RequestError } from '@sallyport/contracts/proto';
import type { Logger } from '@sallyport/platform/runtime';

/** Work that is done again and again, one run at a time. A run that fails is left to the next. */
export class Routine {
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
          // Others report an outage of the database.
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
