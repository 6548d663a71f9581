import { causeOf, StartupError } from './startup-error';
import { setV8Flags } from './v8-flags';

/** A stop must end before the 30 seconds that Kubernetes and most other supervisors allow. */
const STOP_WITHIN_MS = 28_000;

type Cleanup = () => unknown;

/** Tracks what a process has started, and stops it all in reverse order on a signal or a failed start. */
export class Lifecycle {
  private readonly cleanups: Cleanup[] = [];
  private starting?: Promise<unknown>;
  private readonly stopping = new AbortController();

  /** Runs `start`. The process then keeps running until a signal arrives or `stop` is called. */
  static async run(start: (lifecycle: Lifecycle) => Promise<void>): Promise<void> {
    setV8Flags();
    const lifecycle = new Lifecycle();
    // A signal can arrive twice, since npm forwards one that the whole process group has already received.
    for (const signal of ['SIGTERM', 'SIGINT', 'SIGHUP']) process.on(signal, () => void lifecycle.stop());
    for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
    try {
      await (lifecycle.starting = start(lifecycle));
    } catch (error) {
      // If a signal interrupted the start, `stop` is already cleaning up and will end the process.
      if (lifecycle.isStopping) return;
      await lifecycle.cleanUp();
      throw error;
    }
  }

  /** Runs a command that ends by itself. If a signal interrupts it, the exit status is 1. */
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

  /** Aborts when the process begins to stop. Pass it to any start-up step that may take long. */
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
