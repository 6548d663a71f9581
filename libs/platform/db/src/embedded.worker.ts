import { once } from 'node:events';
import { existsSync, renameSync, rmSync } from 'node:fs';
import { type MessagePort, parentPort, Worker, workerData } from 'node:worker_threads';
import { PGlite } from '@electric-sql/pglite';
import { PGLiteSocketServer } from '@electric-sql/pglite-socket';
import type { EmbeddedOptions } from './embedded';

/** Keeps the buffers small: PGlite touches them all as it opens, and they only duplicate the system's file cache. */
const SMALL_BUFFERS = ['-c', 'shared_buffers=32MB'];

/** Creates the database under a temporary name, so that a first start that is killed leaves no half-made database. */
async function create(folder: string): Promise<void> {
  const draft = `${folder}.new`;
  rmSync(draft, { recursive: true, force: true });
  await (await open(draft)).close();
  renameSync(draft, folder);
}

function open(folder: string): Promise<PGlite> {
  return PGlite.create(folder, { startParams: [...PGlite.defaultStartParams, ...SMALL_BUFFERS] });
}

/** The bytes that start a fatal error in PostgreSQL's wire protocol. No row can contain them, since text has no NUL. */
const FATAL_MARKERS = ['PANIC', 'FATAL'].map((severity) => Buffer.from(`S${severity}\0V${severity}\0C`));

/**
 * Ends this thread on a fatal error. PostgreSQL would exit, but PGlite would go on in a broken state or spin for ever.
 */
function endOnFatalError(db: PGlite): void {
  const execute = db.execProtocolRawStream.bind(db);
  db.execProtocolRawStream = (message, options) =>
    execute(message, {
      ...options,
      onRawData(data) {
        const bytes = Buffer.from(data.buffer, data.byteOffset, data.length);
        if (FATAL_MARKERS.some((words) => bytes.includes(words))) process.exit(1);
        options.onRawData(data);
      },
    }).catch(() => process.exit(1));
}

async function serve({ folder, socket }: EmbeddedOptions, port: MessagePort): Promise<void> {
  // Create the database on a separate thread, so that the memory this takes is freed when that thread ends.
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
