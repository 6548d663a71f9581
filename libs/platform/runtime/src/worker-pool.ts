import type { EventEmitter } from 'node:events';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { type CallContext, RequestError } from '@sallyport/contracts/proto';
import { queueFull } from './queue-refusals';
import type { WorkerReply } from './worker-tasks';

/** A thread, or something that stands in for one. It answers each task with a `WorkerReply` as its `message`. */
export interface PoolWorker extends Pick<EventEmitter, 'on'> {
  postMessage(task: unknown): void;
  terminate(): unknown;
  unref?(): void;
}

interface Threads {
  /** A script that calls `serveTasks`. */
  readonly file: string;
  readonly workerData?: unknown;
}

export type WorkerPoolOptions = Sizes & (Threads | { readonly start: () => PoolWorker });

interface Sizes {
  /** One caller may use all but one of the workers, so that another never waits behind it alone. */
  readonly size: number;
  /** How many tasks may wait. One caller may fill only half of those places. */
  readonly queueLength: number;
}

/** A worker for each core but one, up to `most`. Never fewer than two, since one caller may not have them all. */
export function poolSize(most: number): number {
  return Math.min(Math.max(2, availableParallelism() - 1), most);
}

interface Job<Task, Result> {
  readonly task: Task;
  readonly caller: string;
  readonly finish: (outcome: { result: Result } | { error: Error }) => void;
}

/**
 * Runs tasks off the event loop. Callers take turns, so that one with many tasks does not hold up
 * another with one. A task whose caller has left, or whose deadline has passed, is stopped.
 */
export class WorkerPool<Task, Result> {
  /** In turn order: a caller moves to the back when one of its tasks starts. */
  private readonly queues = new Map<string, Job<Task, Result>[]>();
  private readonly running = new Map<PoolWorker, Job<Task, Result>>();
  private readonly idle = new Set<PoolWorker>();
  private waiting = 0;

  constructor(private readonly options: WorkerPoolOptions) {}

  run(task: Task, caller: string, { deadline, signal }: Pick<CallContext, 'deadline' | 'signal'>): Promise<Result> {
    return new Promise((resolve, reject) => {
      const queue = this.queues.get(caller) ?? [];
      if (signal?.aborted) throw new RequestError('unavailable', 'the caller left');
      if (this.waiting >= this.options.queueLength || queue.length >= this.options.queueLength / 2) {
        throw queueFull('too many large texts are waiting to be inspected');
      }
      const leave = (): void => this.cancel(job, 'the caller left');
      const timer = setTimeout(() => this.cancel(job, 'the time limit passed'), deadline - Date.now());
      const job: Job<Task, Result> = {
        task,
        caller,
        finish(outcome) {
          clearTimeout(timer);
          signal?.removeEventListener('abort', leave);
          if ('result' in outcome) resolve(outcome.result);
          else reject(outcome.error);
        },
      };
      signal?.addEventListener('abort', leave);
      queue.push(job);
      this.queues.set(caller, queue);
      this.waiting += 1;
      this.startNext();
    });
  }

  async close(): Promise<void> {
    for (const job of [...[...this.queues.values()].flat(), ...this.running.values()]) {
      this.cancel(job, 'the service is stopping');
    }
    await Promise.all([...this.idle].map((worker) => worker.terminate()));
  }

  private startNext(): void {
    while (this.waiting > 0 && this.running.size < this.options.size) {
      const job = this.takeTurn();
      if (!job) return;
      const [worker = this.spawn()] = this.idle;
      this.idle.delete(worker);
      this.running.set(worker, job);
      worker.postMessage(job.task);
    }
  }

  /** The next job of the first caller with nothing running, else of the first that is within its share. */
  private takeTurn(): Job<Task, Result> | undefined {
    const served = [...this.running.values()].map(({ caller }) => caller);
    const withFewerThan = (most: number): [string, Job<Task, Result>[]] | undefined =>
      [...this.queues].find(([name]) => served.filter((each) => each === name).length < most);
    const [caller, queue] = withFewerThan(1) ?? withFewerThan(this.options.size - 1) ?? [];
    if (caller === undefined || !queue) return undefined;
    this.queues.delete(caller);
    if (queue.length > 1) this.queues.set(caller, queue);
    this.waiting -= 1;
    return queue.shift();
  }

  private spawn(): PoolWorker {
    const { options } = this;
    const worker: PoolWorker =
      'start' in options ? options.start() : new Worker(options.file, { workerData: options.workerData });
    worker.on('message', (reply: WorkerReply<Result>) => {
      if (!this.running.has(worker)) return;
      this.idle.add(worker);
      if ('result' in reply) this.release(worker, reply);
      else
        this.release(worker, {
          error: new RequestError(reply.requestError.kind, reply.requestError.message, reply.requestError.code),
        });
    });
    worker.on('error', (error: Error) => this.release(worker, { error }));
    worker.on('exit', () => {
      this.idle.delete(worker);
      this.release(worker, { error: new Error('the worker ended') });
    });
    // A waiting task's timer keeps the process alive; an idle worker should not.
    worker.unref?.();
    return worker;
  }

  private release(worker: PoolWorker, outcome: { result: Result } | { error: Error }): void {
    this.running.get(worker)?.finish(outcome);
    this.running.delete(worker);
    this.startNext();
  }

  private cancel(job: Job<Task, Result>, why: string): void {
    const error = new RequestError('unavailable', why);
    for (const [worker, current] of this.running) {
      if (current !== job) continue;
      void worker.terminate();
      return this.release(worker, { error });
    }
    const queue = this.queues.get(job.caller) ?? [];
    if (!queue.includes(job)) return;
    queue.splice(queue.indexOf(job), 1);
    if (queue.length === 0) this.queues.delete(job.caller);
    this.waiting -= 1;
    job.finish({ error });
  }
}
