import { constants, getPriority, setPriority } from 'node:os';
import { parentPort } from 'node:worker_threads';
import { RequestError, type RequestErrorKind } from '@sallyport/contracts/proto';

export type WorkerReply<Result> =
  { result: Result } | { requestError: { kind: RequestErrorKind; message: string; code?: string } };

/** The worker's side of a `WorkerPool`. An error other than a `RequestError` ends the worker, and the pool replaces it. */
export function serveTasks<Result>(run: (task: never) => Result): void {
  const reply = (message: WorkerReply<Result>): void => parentPort?.postMessage(message);
  parentPort?.on('message', (task) => {
    try {
      reply({ result: run(task as never) });
    } catch (error) {
      if (!(error instanceof RequestError)) throw error;
      reply({ requestError: { kind: error.kind, message: error.message, code: error.code } });
    }
  });
}

/**
 * Lets the event loop have a core before this thread, so that small requests do not wait for large ones when all cores
 * are busy. Only Linux gives each thread a priority of its own. Elsewhere the call would slow the whole process.
 */
export function lowerThreadPriority(): void {
  if (process.platform === 'linux') setPriority(Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL));
}
