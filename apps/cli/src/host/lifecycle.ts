import { causeOf, StartupError } from '@sallyport/platform/runtime';
import { tuneEngine } from './engine';

/** Ahead of the 30 seconds that Kubernetes and most other supervisors allow. */
const STOP_WITHIN_MS = 28_000;

type Cleanup = () => unknown;

/** What a running command has started. It is all stopped in reverse order, on a signal or on a failure. */
export class Lifecycle {
  private readonly cleanups: Cleanup[] = [];
  private starting?: Promise<unknown>;
  private readonly stopping = new AbortController();

  /** Runs `start`, and leaves the process to end through `stop`. */
  static async run(start: (lifecycle: Lifecycle) => Promise<void>): Promise<void> {
    tuneEngine();
    const lifecycle = new Lifecycle();
    // Not `once`: npm forwards a signal that the process group has had already.
    for (const signal of ['SIGTERM', 'SIGINT', 'SIGHUP']) process.on(signal, () => void lifecycle.stop());
    for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
    try {
      await (lifecycle.starting = start(lifecycle));
    } catch (error) {
      // A signal cuts a start short, and `stop` then ends the process.
      if (lifecycle.isStopping) return;
      await lifecycle.cleanUp();
      throw error;
    }
  }

  /** For a command that ends by itself. One that a signal cuts short has failed. */
  static runToEnd(work: (lifecycle: Lifecycle) => Promise<void>): Promise<void> {
    return Lifecycle.run(async (lifecycle) => {
      process.exitCode = 1;
      await work(lifecycle).catch((error: unknown) => {
        throw error instanceof StartupError ? error : new StartupError(causeOf(error));
      });
      process.exitCode = 0;
      void lifecycle.stop();
    });
  }

  get isStopping(): boolean {
    return this.signal.aborted;
  }

  /** For a step of the start that may take long. */
  get signal(): AbortSignal {
    return this.stopping.signal;
  }

  onStop(cleanup: Cleanup): void {
    this.cleanups.push(cleanup);
  }

  own<T extends { close(): unknown }>(resource: T): T {
    this.onStop(() => resource.close());
    return resource;
  }

  async stop(): Promise<void> {
    if (this.isStopping) return;
    this.stopping.abort();
    setTimeout(() => process.exit(1), STOP_WITHIN_MS);
    await this.starting?.catch(() => undefined);
    await this.cleanUp();
    process.exit();
  }

  private async cleanUp(): Promise<void> {
    for (let cleanup = this.cleanups.pop(); cleanup; cleanup = this.cleanups.pop()) {
      try {
        await cleanup();
      } catch (error) {
        console.error(`sallyport: while stopping: ${causeOf(error)}`);
      }
    }
  }
}
