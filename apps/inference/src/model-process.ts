import { type ChildProcess, fork } from 'node:child_process';
import type { Mark } from '@sallyport/contracts/proto';
import type { Precision } from '@sallyport/ml/onnx-convert';
import { packageFile } from '@sallyport/platform/runtime';
import type { Failure, RunReply, StartReply, Task } from './protocol';

const LOAD_LIMIT_MS = 300_000;
/** No window takes nearly this long, so the process has hung. */
const RUN_LIMIT_MS = 30_000;

/** The child's whole environment. It gets none of the deployment's secrets. */
const ENVIRONMENT = {
  ORT_DISABLE_TELEMETRY: '1',
  TOKENIZERS_PARALLELISM: 'false',
  UV_THREADPOOL_SIZE: '1',
  // Left to itself, glibc raises this threshold as large buffers are freed, and then keeps 200 MB of them after loading.
  MALLOC_MMAP_THRESHOLD_: String(128 * 1024),
};

export class ProcessEnded extends Error {}

/** A child process that holds a profile's models, and reads one window at a time. */
export class ModelProcess {
  /** Resolves once its models have passed their self-check. */
  readonly ready: Promise<{ precision: Precision }>;
  readonly ended: Promise<void>;
  private readonly child: ChildProcess;
  private settle?: (reply: StartReply | RunReply | ProcessEnded) => void;

  constructor(profile: string, folder: string, threads: number) {
    this.child = fork(packageFile('dist/workers/models.js'), [profile, folder, String(threads)], {
      env: ENVIRONMENT,
      execArgv: ['--expose-gc'],
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    });
    this.child.on('message', (reply: StartReply | RunReply) => this.settle?.(reply));
    this.ended = new Promise((resolve) => {
      const end = (cause: unknown): void => {
        this.settle?.(new ProcessEnded(`the model process ended (${String(cause)})`));
        resolve();
      };
      this.child.on('error', end).on('exit', (status, signal) => end(signal ?? status));
    });
    this.ready = this.next(LOAD_LIMIT_MS);
    this.ready.catch(() => this.kill());
  }

  get isAlive(): boolean {
    return this.child.connected && !this.child.killed;
  }

  async run(task: Task): Promise<Mark[]> {
    const answer = this.next<{ marks: Mark[] }>(RUN_LIMIT_MS);
    this.child.send(task, (error) => error && this.kill());
    return (await answer).marks;
  }

  kill(): void {
    this.child.kill('SIGKILL');
  }

  private next<Reply extends Exclude<StartReply | RunReply, Failure>>(limitMs: number): Promise<Reply> {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => this.kill(), limitMs);
      this.settle = (reply) => {
        clearTimeout(timer);
        if (reply instanceof Error) reject(reply);
        else if ('failure' in reply) reject(new Error(reply.failure));
        else resolve(reply as Reply);
      };
    });
  }
}
