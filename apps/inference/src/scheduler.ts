import { RequestError } from '@sallyport/contracts/proto';
import { queueFull } from '@sallyport/platform/runtime';
import type { Job } from './job';
import { ProcessEnded } from './model-process';
import type { ModelWorkers, Worker } from './model-workers';

/** How many requests may wait. One caller may fill only half of those places. */
const QUEUE_LENGTH = 1024;

/** How many windows of second opinions one request, and one caller, may have in the queue. */
const SECOND_OPINIONS = { perRequest: 8, perCaller: 32 };
/** The weight of the latest window in the running average of the time that a window takes. */
const SMOOTHING = 0.1;

export interface JobOptions {
  readonly caller: string;
  readonly budgetMs: number;
  readonly limitMs: number;
  readonly isSecondOpinion?: boolean;
  readonly signal?: AbortSignal;
}

interface Entry {
  readonly job: Job;
  readonly isSecondOpinion?: boolean;
  readonly finish: (error?: Error) => void;
}

function reloading(): RequestError {
  return new RequestError('unavailable', 'the models are being reloaded', 'nge_reloading');
}

/** Shares the workers out a window at a time. Callers take turns, and so do the requests of each. */
export class Scheduler {
  /** Each caller's requests. The caller whose turn is next comes first. */
  private readonly queues = new Map<string, Set<Entry>>();
  private readonly busy = new Set<Worker>();
  private length = 0;
  private msPerWindow = 0;

  constructor(private readonly workers: Pick<ModelWorkers, 'ready' | 'onReady'>) {
    workers.onReady = () => this.advance();
  }

  /** Resolves when the job is done or its time is up. Rejects if the time runs out while there is no worker. */
  run(job: Job, { caller, budgetMs, limitMs, isSecondOpinion, signal }: JobOptions): Promise<void> {
    return new Promise((resolve, reject) => {
      if (isSecondOpinion) job.keepOptional(this.roomForSecondOpinions(caller, budgetMs));
      if (isSecondOpinion && this.workers.ready.length === 0) return resolve();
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
        isSecondOpinion,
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

  /** How many more windows of a caller's second opinions can be read within the budget, if every waiting caller stays. */
  private roomForSecondOpinions(caller: string, budgetMs: number): number {
    let queued = 0;
    for (const { job, isSecondOpinion } of this.queues.get(caller) ?? [])
      if (isSecondOpinion) queued += job.optionalWindows;
    const callers = this.queues.size + (this.queues.has(caller) ? 0 : 1);
    const inTime = Math.floor((budgetMs * this.workers.ready.length) / (Math.max(1, this.msPerWindow) * callers));
    const room = Math.min(SECOND_OPINIONS.perRequest, Math.min(SECOND_OPINIONS.perCaller, inTime) - queued);
    // An idle worker always takes a window, so that the average recovers from a stall.
    return Math.max(room, this.length === 0 && budgetMs > 0 ? 1 : 0);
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
      const startedAt = performance.now();
      await job.step(worker);
      this.msPerWindow += SMOOTHING * (performance.now() - startedAt - this.msPerWindow);
      if (job.isDone) finish();
    } catch (error) {
      finish(error instanceof ProcessEnded ? reloading() : (error as Error));
    }
    this.busy.delete(worker);
    this.advance();
  }

  /** The next request to serve. One that is done already was only waiting for a worker to start. */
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
