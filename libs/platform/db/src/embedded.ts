import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { causeOf, packageFile, StartupError, succeedsWithin } from '@sallyport/platform/runtime';
import { Database } from './database';
import { keepUp } from './upkeep';

export interface EmbeddedOptions {
  readonly folder: string;
  readonly socket: string;
}

/** The name that `pg` looks for in a socket folder. */
const SOCKET_NAME = '.s.PGSQL.5432';
/** macOS allows 104 bytes in a socket's path, Linux 108. */
const MAX_SOCKET_PATH = 100;
const REOPEN_EVERY_MS = 500;
const CLOSE_WITHIN_MS = 5000;
/** One segment of the write-ahead log, which recovery may have to make. */
const ROOM_BYTES = 16 * 1024 * 1024;

/**
 * Opens PGlite on a thread of its own, because it blocks the one it runs on. It has no lock and no password:
 * the caller must hold `folder`'s parent alone, and keep it private. After a crash, as on a full disk, it is opened again.
 */
export async function openEmbedded(folder: string, onCrash: (error: Error) => void): Promise<Database> {
  const fits = Buffer.byteLength(join(dirname(folder), SOCKET_NAME)) <= MAX_SOCKET_PATH;
  const host = fits ? dirname(folder) : mkdtempSync(join(tmpdir(), 'sallyport-'));
  const thread = new Thread({ folder, socket: join(host, SOCKET_NAME) }, onCrash);
  await thread.open().catch((error: unknown) => {
    throw new StartupError(`cannot open the embedded database in ${folder}: ${causeOf(error)}`);
  });

  // PGlite is a single session, so queries must take turns on one connection, which is kept open.
  const database = new Database(
    { host, port: 5432, user: 'postgres', database: 'postgres', ssl: false, max: 1, idleTimeoutMillis: 0 },
    async () => {
      stopUpkeep();
      await thread.close();
      if (!fits) rmSync(host, { recursive: true, force: true });
    },
  );
  const stopUpkeep = keepUp(database.pool);
  return database;
}

class Thread {
  /** Only while it is open. */
  private worker?: Worker;
  private reopening?: Promise<void>;
  private isClosed = false;

  constructor(
    private readonly options: EmbeddedOptions,
    private readonly onCrash: (error: Error) => void,
  ) {}

  async open(): Promise<void> {
    const worker = new Worker(packageFile('dist/workers/database.js'), { workerData: this.options });
    let cause = new Error('it could not go on, as happens when the disk is full');
    worker.on('error', (error) => (cause = error));
    const ended = new Promise((resolve) => worker.once('exit', resolve));
    await new Promise((resolve, reject) => {
      worker.once('message', resolve);
      void ended.then(() => reject(cause));
    });
    this.worker = worker;
    void ended.then(() => {
      this.worker = undefined;
      if (this.isClosed) return;
      this.onCrash(cause);
      this.reopening = this.reopen();
    });
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.reopening;
    const { worker } = this;
    if (!worker) return;
    worker.postMessage('close');
    // What has been committed is in the log, so a close that cannot finish loses nothing.
    await succeedsWithin(CLOSE_WITHIN_MS, Promise.race([once(worker, 'message'), once(worker, 'exit')]));
    await worker.terminate();
  }

  private async reopen(): Promise<void> {
    const probe = `${this.options.folder}.room`;
    while (!this.isClosed && !this.worker) {
      try {
        await writeFile(probe, Buffer.alloc(ROOM_BYTES)).finally(() => rm(probe, { force: true }));
        await this.open();
      } catch {
        await sleep(REOPEN_EVERY_MS);
      }
    }
  }
}
