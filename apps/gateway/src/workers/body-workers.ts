import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { packageFile, poolSize, WorkerPool } from '@sallyport/platform/runtime';
import type { BodyJob, BodyTask } from './body-task';

/** A step over a body of this size takes about a millisecond. For a smaller one, the trip to a worker would cost more. */
export const LARGE_BODY_BYTES = 256 * 1024;
/** This includes the wait for a worker. It is long, so that an answer which has been paid for is not lost in a busy minute. */
const TASK_LIMIT_MS = 120_000;

/** Runs the steps over small bodies in place, and those over large ones in worker threads, so the event loop stays free. */
@Injectable()
export class BodyWorkers implements OnApplicationShutdown {
  private readonly pool = new WorkerPool<BodyJob, unknown>({
    file: packageFile('dist/workers/body.js'),
    size: poolSize(4),
    queueLength: 512,
  });

  /** Callers take turns at the workers. A task goes on if its client leaves, so that the request can still be recorded. */
  async run<Input, Output>(
    task: BodyTask<Input, Output>,
    input: Input,
    bodyBytes: number,
    caller: string,
  ): Promise<Output> {
    if (bodyBytes <= LARGE_BODY_BYTES) return task.run(input);
    const deadline = Date.now() + TASK_LIMIT_MS;
    return (await this.pool.run({ name: task.name, input }, caller, { deadline })) as Output;
  }

  onApplicationShutdown(): Promise<void> {
    return this.pool.close();
  }
}
