import { RequestError } from '@sallyport/contracts/proto';
import { queueFull } from '@sallyport/platform/runtime';
import type { Job } from './job';
import { ProcessEnded } from './model-process';
import type { ModelWorkers, Worker } from './model-workers';

/** How many requests may wait. One caller may fill only half of those places. */
const QUEUE_LENGTH = 1024;

export interface Terms {
  readonly caller: string;
  readonly budgetMs: number;
  readonly limitMs: number;
  readonly signal?: AbortSignal;
}

interface Entry {
  readonly job: Job;
  readonly finish: (error?: Error) => void;
}

function reloading(): RequestError {
  return new RequestError('unavailable', 'the models are being reloaded', 'nge_reloading');
}

/** Shares the workers out a window at a time. Callers take turns, and so do the requests of each. */
export class Scheduler {
  /** In turn order. */
  private readonly queues = new Map<string, Set<Entry>>();
  private readonly busy = new Set<Worker>();
  private length = 0;

  constructor(private readonly workers: Pick<ModelWorkers, 'ready' | 'onReady'>) {
    workers.onReady = () => this.advance();
  }

  /** Returns when the job is done or its time is up. Time that passes with no worker is a failure, not a spent budget. */
  run(job: Job, { caller, budgetMs, limitMs, signal }: Terms): Promise<void> {
    return new Promise((resolve, reject) => {
      if (job.isDone && this.workers.ready.length > 0) return resolve();
      const queue = this.queues.get(caller) ?? new Set();
      if (this.length >= QUEUE_LENGTH || queue.size >= QUEUE_LENGTH / 2)
        throw queueFull('too many texts are waiting for the models');
      const leave = (): void => entry.finish(new RequestError('unavailable', 'the caller left'));
      const expire = (isOver: boolean): void => {
        job.endBudget();
        if (isOver || job.isDone) entry.finish(this.workers.ready.length > 0 ? undefined : reloading());
      };
      const timers = [setTimeout(expire, budgetMs, false), setTimeout(expire, limitMs, true)];
      const entry: Entry = {
        job,
        finish: (error) => {
          if (!queue.delete(entry)) return;
          if (queue.size === 0) this.queues.delete(caller);
          this.length -= 1;
          timers.forEach(clearTimeout);
          signal?.removeEventListener('abort', leave);
          if (error) reject(error);
          else resolve();
        },
      };
      signal?.addEventListener('abort', leave);
      this.queues.set(caller, queue.add(entry));
      this.length += 1;
      this.advance();
    });
  }

  private advance(): void {
    for (const worker of this.workers.ready) {
      const entry = this.busy.has(worker) ? undefined : this.takeTurn();
      if (entry) void this.serve(entry, worker);
    }
  }

  private async serve({ job, finish }: Entry, worker: Worker): Promise<void> {
    this.busy.add(worker);
    try {
      await job.step(worker);
      if (job.isDone) finish();
    } catch (error) {
      finish(error instanceof ProcessEnded ? reloading() : (error as Error));
    }
    this.busy.delete(worker);
    this.advance();
  }

  /** A job that is done has only been waiting for a worker to be there. */
  private takeTurn(): Entry | undefined {
    for (const [caller, queue] of this.queues) {
      for (const entry of queue) {
        if (!entry.job.hasWaiting && !entry.job.isDone) continue;
        queue.delete(entry);
        this.queues.delete(caller);
        this.queues.set(caller, queue.add(entry));
        return entry;
      }
    }
    return undefined;
  }
}
