import { once } from 'node:events';
import { existsSync, renameSync, rmSync } from 'node:fs';
import { type MessagePort, parentPort, Worker, workerData } from 'node:worker_threads';
import { PGlite } from '@electric-sql/pglite';
import { PGLiteSocketServer } from '@electric-sql/pglite-socket';
import type { EmbeddedOptions } from './embedded';

/** PGlite touches all of its buffers as it opens, and they only repeat what the system's file cache holds. */
const SMALL = ['-c', 'shared_buffers=32MB'];

/** Made under another name first, so that a first start that is killed leaves no half-made database. */
async function create(folder: string): Promise<void> {
  const draft = `${folder}.new`;
  rmSync(draft, { recursive: true, force: true });
  await (await open(draft)).close();
  renameSync(draft, folder);
}

function open(folder: string): Promise<PGlite> {
  return PGlite.create(folder, { startParams: [...PGlite.defaultStartParams, ...SMALL] });
}

/**
 * How the protocol opens an error after which a server ends its process. No row can look like it, since text holds no NUL.
 */
const LAST_WORDS = ['PANIC', 'FATAL'].map((severity) => Buffer.from(`S${severity}\0V${severity}\0C`));

/** PGlite has no process to end, and would go on in a broken state or spin for ever. So this thread ends. */
function endOnFatalError(db: PGlite): void {
  const execute = db.execProtocolRawStream.bind(db);
  db.execProtocolRawStream = (message, options) =>
    execute(message, {
      ...options,
      onRawData(data) {
        const bytes = Buffer.from(data.buffer, data.byteOffset, data.length);
        if (LAST_WORDS.some((words) => bytes.includes(words))) process.exit(1);
        options.onRawData(data);
      },
    }).catch(() => process.exit(1));
}

async function serve({ folder, socket }: EmbeddedOptions, port: MessagePort): Promise<void> {
  // On a thread of its own, whose end gives back the memory that it takes.
  if (!existsSync(folder)) await once(new Worker(__filename, { workerData: { folder } }), 'exit');
  const db = await open(folder);
  endOnFatalError(db);
  rmSync(socket, { force: true });
  // The pool may open its next connection before the server has seen the last one close.
  const server = new PGLiteSocketServer({ db, path: socket, maxConnections: 4 });
  await server.start();
  port.postMessage('open');

  await once(port, 'message');
  await server.stop();
  await db.close();
  port.postMessage('closed');
}

const { folder, socket } = workerData as Pick<EmbeddedOptions, 'folder'> & Partial<EmbeddedOptions>;
if (parentPort) void (socket === undefined ? create(folder) : serve({ folder, socket }, parentPort));
