import { type ChildProcess, fork } from 'node:child_process';
import type { Mark } from '@sallyport/contracts/proto';
import { packageFile } from '@sallyport/platform/runtime';
import type { Reply, Task } from './protocol';

const LOAD_LIMIT_MS = 300_000;
/** No window takes nearly this long, so the process has hung. */
const RUN_LIMIT_MS = 30_000;

/** It gets none of the deployment's secrets. */
const ENVIRONMENT = { ORT_DISABLE_TELEMETRY: '1', TOKENIZERS_PARALLELISM: 'false', UV_THREADPOOL_SIZE: '1' };

export class ProcessEnded extends Error {}

/** A child process that holds a profile's models, and reads one window at a time. */
export class ModelProcess {
  /** Once its models have passed their self-check. */
  readonly ready: Promise<unknown>;
  readonly ended: Promise<void>;
  private readonly child: ChildProcess;
  private settle?: (reply: Reply | ProcessEnded) => void;

  constructor(profile: string, folder: string) {
    this.child = fork(packageFile('dist/workers/models.js'), [profile, folder], {
      env: ENVIRONMENT,
      execArgv: ['--expose-gc'],
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    });
    this.child.on('message', (reply: Reply) => this.settle?.(reply));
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

  run(task: Task): Promise<Mark[]> {
    const answer = this.next(RUN_LIMIT_MS);
    this.child.send(task, (error) => error && this.kill());
    return answer;
  }

  kill(): void {
    this.child.kill('SIGKILL');
  }

  private next(limitMs: number): Promise<Mark[]> {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => this.kill(), limitMs);
      this.settle = (reply) => {
        clearTimeout(timer);
        if ('marks' in reply) resolve(reply.marks);
        else reject(reply instanceof Error ? reply : new Error(reply.failure));
      };
    });
  }
}
