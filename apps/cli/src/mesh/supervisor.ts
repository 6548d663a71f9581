import { type ChildProcess, spawn, type SpawnOptions } from 'node:child_process';
import { rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Lifecycle, type Logger, StartupError, succeedsWithin } from '@sallyport/platform/runtime';
import type { DataFolder } from '../host/data-folder';

const RESTART_MS = { first: 100, most: 3000 };
const START_WITHIN_MS = 180_000;

/** A shell script that stops the members if the supervisor is killed. Each line of its input lists their process ids. */
const REAPER = 'while read -r line; do ids=$line; done; [ -z "$ids" ] || kill -INT $ids 2>/dev/null';

export interface Member {
  readonly name: string;
  readonly command: string;
  readonly args: readonly string[];
  readonly options: SpawnOptions;
  /** The log file to name in the error if the process ends while starting. */
  readonly log?: string;
  /** Called before each start. */
  prepare?(): void;
  /** Polled after the first start, until it returns true. */
  isReady(): boolean | Promise<boolean>;
  onMessage?(message: unknown): void;
}

/**
 * Keeps processes running, and lists them in `mesh.json`. Each has its own process group, so that a signal to the
 * command's group does not stop the database while requests are in flight.
 */
export class Supervisor {
  private readonly children = new Map<string, ChildProcess>();
  private readonly reaper = spawn('/bin/sh', ['-c', REAPER], { detached: true, stdio: ['pipe', 'ignore', 'ignore'] });

  constructor(
    private readonly lifecycle: Lifecycle,
    private readonly data: DataFolder,
    private readonly logger: Logger,
  ) {
    this.reaper.stdin.on('error', () => undefined);
    lifecycle.onStop(() => {
      rmSync(data.file('mesh.json'), { force: true });
      this.reaper.stdin.end();
    });
  }

  /** Starts members side by side, and returns once all are ready. They get `graceMs` to stop, ahead of those started earlier. */
  async start(members: readonly Member[], graceMs: number): Promise<void> {
    const stage = { isOver: false };
    this.lifecycle.onStop(() => {
      stage.isOver = true;
      return Promise.all(members.map(({ name }) => this.stop(name, graceMs)));
    });
    await Promise.all(members.map((member) => this.keepRunning(member, stage)));
  }

  private async keepRunning(member: Member, stage: { isOver: boolean }): Promise<void> {
    let ending = this.launch(member);
    await this.untilReady(member);
    const restartWhenEnded = async (): Promise<void> => {
      for (let pause = RESTART_MS.first; ; pause = Math.min(pause * 2, RESTART_MS.most)) {
        const startedAt = performance.now();
        const how = await ending;
        if (stage.isOver) return;
        this.logger.warn('a process ended, and is being restarted', { process: member.name, how });
        if (performance.now() - startedAt > 2 * RESTART_MS.most) pause = RESTART_MS.first;
        await sleep(pause);
        if (stage.isOver) return;
        ending = this.launch(member);
      }
    };
    void restartWhenEnded();
  }

  /** Starts the process. Resolves when it ends, with its exit status or signal. */
  private launch(member: Member): Promise<string> {
    const { name, command, args, options } = member;
    return new Promise<string>((resolve) => {
      member.prepare?.();
      const child = spawn(command, args, { ...options, detached: true });
      child.on('message', (message) => member.onMessage?.(message));
      child
        .on('error', ({ message }) => resolve(message))
        .on('exit', (status, signal) => resolve(signal ?? `status ${status}`));
      this.children.set(name, child);
      this.publish();
    })
      .catch(String)
      .finally(() => {
        this.children.delete(name);
        this.publish();
      });
  }

  private async untilReady(member: Member): Promise<void> {
    const end = performance.now() + START_WITHIN_MS;
    const where = member.log ? `; see ${member.log}` : '';
    while (!(await member.isReady())) {
      if (this.lifecycle.isStopping) throw new StartupError('stopped while starting');
      if (!this.children.has(member.name)) throw new StartupError(`${member.name} ended while starting${where}`);
      if (performance.now() > end) throw new StartupError(`${member.name} did not become ready${where}`);
      await sleep(50);
    }
  }

  private async stop(name: string, graceMs: number): Promise<void> {
    const child = this.children.get(name);
    if (!child) return;
    const ended = new Promise((resolve) => child.once('exit', resolve));
    // To PostgreSQL, SIGTERM would mean "wait for every client".
    child.kill('SIGINT');
    child.kill('SIGCONT');
    if (await succeedsWithin(graceMs, ended)) return;
    child.kill('SIGKILL');
    await ended;
  }

  private publish(): void {
    const ids = Object.fromEntries(Array.from(this.children, ([name, { pid }]) => [name, pid]));
    this.reaper.stdin.write(`${Object.values(ids).join(' ').trim()}\n`);
    try {
      this.data.write('mesh.json', `${JSON.stringify(ids, null, 2)}\n`);
    } catch (error) {
      this.logger.outage('mesh.json cannot be written', error);
    }
  }
}
