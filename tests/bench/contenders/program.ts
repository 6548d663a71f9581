import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const START_WITHIN_MS = 300_000;
const KEPT_OUTPUT = 2000;

/** A child process in an empty folder, which is also its home. Of this process's environment it gets only PATH. */
export class Program {
  readonly child: ChildProcessWithoutNullStreams;
  private readonly folder = mkdtempSync(join(tmpdir(), 'sallyport-bench-'));
  private readonly ended: Promise<unknown>;
  private hasEnded = false;
  private output = '';

  constructor(command: string, args: readonly string[], env: Record<string, string> = {}) {
    this.child = spawn(command, args, { cwd: this.folder, env: { PATH: process.env.PATH, HOME: this.folder, ...env } });
    const keep = (text: unknown): string => (this.output = (this.output + String(text)).slice(-KEPT_OUTPUT));
    for (const stream of [this.child.stdout, this.child.stderr]) stream.on('data', keep);
    this.child.stdin.on('error', keep);
    this.ended = once(this.child, 'close')
      .catch(keep)
      .finally(() => (this.hasEnded = true));
  }

  get processes(): Record<string, number> {
    return { main: this.child.pid ?? NaN };
  }

  /** An error that ends with the last of its output. */
  async failure(what: string): Promise<Error> {
    await this.stop();
    return new Error(
      `${this.child.spawnargs.slice(0, 2).join(' ')} ${what}: ${this.output.trim().replace(/\s+/g, ' ')}`,
    );
  }

  /** Waits until it listens on this loopback port, and gives its URL. */
  async listening(port: number): Promise<string> {
    for (const end = performance.now() + START_WITHIN_MS; !this.hasEnded && performance.now() < end; await sleep(50)) {
      const socket = connect(port, '127.0.0.1');
      const isOpen = await once(socket, 'connect').then(Boolean, () => false);
      socket.destroy();
      if (isOpen) return `http://127.0.0.1:${port}`;
    }
    throw await this.failure('did not start');
  }

  async stop(): Promise<void> {
    this.child.kill('SIGKILL');
    await this.ended;
    rmSync(this.folder, { recursive: true, force: true });
  }
}
