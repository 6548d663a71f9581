import { type ChildProcess, fork } from 'node:child_process';
import { EventEmitter } from 'node:events';
import type { FileText } from '@sallyport/contracts/proto';
import { packageFile, type PoolWorker, type WorkerReply } from '@sallyport/platform/runtime';
import { OUT_OF_MEMORY, type ReadReply, type ReadTask } from './protocol';

const IDLE_MS = 120_000;
/** It gets none of the deployment's secrets. The allocator would otherwise keep the memory of each freed picture. */
const ENVIRONMENT = { DISABLE_SYSTEM_FONTS_LOAD: '1', MALLOC_MMAP_THRESHOLD_: '1048576' };
const CRASHES = ['SIGSEGV', 'SIGBUS', 'SIGABRT', 'SIGILL', 'SIGFPE', 'SIGTRAP'];

/** A pool worker that reads files in a child process. If the child dies, only its current file fails. */
export class ReaderProcess extends EventEmitter implements PoolWorker {
  private child?: ChildProcess;
  private isReading = false;
  private idleTimer?: NodeJS.Timeout;

  constructor(private readonly maxBytes: number) {
    super();
  }

  postMessage(task: ReadTask): void {
    clearTimeout(this.idleTimer);
    this.isReading = true;
    // A failure to send shows as the process's end.
    (this.child ??= this.start()).send(task, () => undefined);
  }

  terminate(): void {
    clearTimeout(this.idleTimer);
    this.child?.kill('SIGKILL');
    this.child = undefined;
  }

  private start(): ChildProcess {
    const child = fork(packageFile('dist/workers/files.js'), [String(this.maxBytes)], {
      env: ENVIRONMENT,
      // V8 aborts at its own limit, so that is set where the cap comes first.
      execArgv: ['--expose-gc', `--max-old-space-size=${Math.ceil((2 * this.maxBytes) / 2 ** 20)}`],
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    });
    const ended = (signal: string | null): void => {
      if (child !== this.child) return;
      this.terminate();
      this.reply(this.outcomeOf(signal));
    };
    child.on('error', () => ended(null)).on('exit', (_, signal) => ended(signal));
    child.on('message', (reply: ReadReply) => {
      if (child !== this.child) return;
      // The next file must not be refused for what this one left behind.
      if (reply.memoryBytes > this.maxBytes / 2 || 'requestError' in reply) this.terminate();
      else this.idleTimer = setTimeout(() => this.terminate(), IDLE_MS).unref();
      this.reply(reply);
    });
    child.unref();
    child.channel?.unref();
    return child;
  }

  private reply(reply: WorkerReply<FileText>): void {
    if (!this.isReading) return;
    this.isReading = false;
    this.emit('message', reply);
  }

  private outcomeOf(signal: string | null): WorkerReply<FileText> {
    const refused = (problem: string) => ({ result: { text: '', unread: [], isUnknown: false, problem } });
    if (signal === OUT_OF_MEMORY) return refused(`expands past the limit of ${this.maxBytes} bytes of memory`);
    if (signal && CRASHES.includes(signal)) return refused('is corrupt: it crashed its reader');
    return { requestError: { kind: 'unavailable', message: 'the file reader ended' } };
  }
}
