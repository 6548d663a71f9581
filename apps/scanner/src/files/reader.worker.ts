import { writeFileSync } from 'node:fs';
import { isMainThread, Worker, workerData } from 'node:worker_threads';
import { RequestError } from '@sallyport/contracts/proto';
import { readFile } from '@sallyport/detection/attachment-readers';
import { bufferOf } from '@sallyport/detection/attachments';
import { OUT_OF_MEMORY, type ReadReply, type ReadTask } from './protocol';

const WATCH_MS = 20;

/** On a thread of its own, since a library may hold the main one for as long as it likes. */
function watch(maxBytes: number): void {
  const parent = process.ppid;
  setInterval(() => {
    if (process.memoryUsage.rss() > maxBytes) process.kill(process.pid, OUT_OF_MEMORY);
    if (process.ppid !== parent) process.kill(process.pid, 'SIGKILL');
  }, WATCH_MS);
}

function volunteerForOomKill(): void {
  try {
    // If the container runs out of memory first, Linux ends this process and not the scanner.
    writeFileSync('/proc/self/oom_score_adj', '1000');
  } catch {
    // Other systems have no such setting.
  }
}

async function answer({ data, limits }: ReadTask): Promise<void> {
  const outcome = await readFile(bufferOf(data), limits).then(
    (result) => ({ result }),
    (error: unknown) => {
      const { kind, message } =
        error instanceof RequestError ? error : new RequestError('unavailable', 'the file reader failed');
      return { requestError: { kind, message } };
    },
  );
  globalThis.gc?.();
  process.send?.({ ...outcome, memoryBytes: process.memoryUsage.rss() } satisfies ReadReply);
}

if (isMainThread) {
  volunteerForOomKill();
  new Worker(__filename, { workerData: Number(process.argv[2]), execArgv: [] }).unref();
  // A signal to the whole group must not cut off a request in flight. The scanner ends its readers itself.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => undefined);
  // PDF.js leaves promises rejected when it gives up on a damaged file.
  process.on('unhandledRejection', () => undefined);
  process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
  process.on('message', (task: ReadTask) => void answer(task));
} else {
  watch(workerData as number);
}
