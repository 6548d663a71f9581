import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { causeOf, packageFile, StartupError, succeedsWithin } from '@sallyport/platform/runtime';
import { Database } from './database';
import { startMaintenance } from './maintenance';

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
/** The free disk space needed to reopen: one segment of the write-ahead log, which recovery may have to create. */
const MIN_FREE_BYTES = 16 * 1024 * 1024;

/**
 * Opens PGlite on a worker thread, because it blocks the thread that it runs on. PGlite has no lock and no password, so
 * the caller must have exclusive use of `folder`'s parent and keep it private. After a crash, such as on a full disk,
 * the database is reopened.
 */
export async function openEmbedded(folder: string, onCrash: (error: Error) => void): Promise<Database> {
  const fits = Buffer.byteLength(join(dirname(folder), SOCKET_NAME)) <= MAX_SOCKET_PATH;
  const host = fits ? dirname(folder) : mkdtempSync(join(tmpdir(), 'sallyport-'));
  const thread = new DatabaseThread({ folder, socket: join(host, SOCKET_NAME) }, onCrash);
  await thread.open().catch((error: unknown) => {
    throw new StartupError(`cannot open the embedded database in ${folder}: ${causeOf(error)}`);
  });

  // PGlite is a single session, so queries must take turns on one connection, which is kept open.
  const database = new Database(
    { host, port: 5432, user: 'postgres', database: 'postgres', ssl: false, max: 1, idleTimeoutMillis: 0 },
    async () => {
      stopMaintenance();
      await thread.close();
      if (!fits) rmSync(host, { recursive: true, force: true });
    },
  );
  const stopMaintenance = startMaintenance(database.pool);
  return database;
}

class DatabaseThread {
  /** Set only while the database is open. */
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
    // Committed data is already in the write-ahead log, so nothing is lost if closing times out.
    await succeedsWithin(CLOSE_WITHIN_MS, Promise.race([once(worker, 'message'), once(worker, 'exit')]));
    await worker.terminate();
  }

  private async reopen(): Promise<void> {
    const probe = `${this.options.folder}.room`;
    while (!this.isClosed && !this.worker) {
      try {
        await writeFile(probe, Buffer.alloc(MIN_FREE_BYTES)).finally(() => rm(probe, { force: true }));
        await this.open();
      } catch {
        await sleep(REOPEN_EVERY_MS);
      }
    }
  }
}
