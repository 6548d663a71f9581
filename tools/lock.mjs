import { once } from 'node:events';
import { mkdirSync, rmSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

/**
 * Waits until no other process holds the lock at `path`, then holds it until this process ends.
 *
 * The lock is a listening Unix socket, since it is needed before any package is installed, and Node has no file locks.
 * Unlike a file with a process id, a socket stops answering however its process ends.
 * @param {string} path
 */
export async function lock(path) {
  mkdirSync(dirname(path), { recursive: true });
  for (let refusals = 0; ;) {
    const server = createServer((waiter) => waiter.on('error', () => undefined).unref()).unref();
    if ((await codeOf(once(server.listen(path), 'listening'))) !== 'EADDRINUSE') {
      // Any other error means that the file system cannot hold a socket. The work then goes ahead without a lock.
      return;
    }
    // The connection closes when the holder ends.
    const code = await codeOf(once(connect(path).resume(), 'close'));
    refusals = [undefined, 'ECONNRESET', 'ENOENT'].includes(code) ? 0 : refusals + 1;
    if (refusals === 0) continue;
    // A killed holder leaves its file behind. A new holder also refuses for a moment, so one refusal proves nothing.
    if (refusals > 1) rmSync(path, { force: true });
    else await sleep(100 + Math.random() * 200);
  }
}

/**
 * @param {Promise<unknown>} attempt
 * @returns {Promise<string | undefined>} The code of the error that it failed with, if any.
 */
function codeOf(attempt) {
  return attempt.then(
    () => undefined,
    (error) => error.code,
  );
}
