import { parentPort } from 'node:worker_threads';
import { RequestError, type RequestErrorKind } from '@sallyport/contracts/proto';

export type WorkerReply<Result> =
  { result: Result } | { refusal: { kind: RequestErrorKind; message: string; code?: string } };

/** The worker's side of a `WorkerPool`. An error other than a `RequestError` ends the worker, and the pool replaces it. */
export function serveTasks<Result>(run: (task: never) => Result): void {
  const reply = (message: WorkerReply<Result>): void => parentPort?.postMessage(message);
  parentPort?.on('message', (task) => {
    try {
      reply({ result: run(task as never) });
    } catch (error) {
      if (!(error instanceof RequestError)) throw error;
      reply({ refusal: { kind: error.kind, message: error.message, code: error.code } });
    }
  });
}
