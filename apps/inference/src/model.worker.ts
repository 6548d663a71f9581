import { existsSync, readdirSync } from 'node:fs';
import { getPriority, setPriority } from 'node:os';
import { Models } from '@sallyport/ml/catalog';
import { ModelFolder } from '@sallyport/ml/download';
import { loadChecked } from '@sallyport/ml/runtime';
import { causeOf } from '@sallyport/platform/runtime';
import type { RunReply, StartReply, Task } from './protocol';

/** On Linux, a thread this many steps lower gets about a tenth of a core that another thread also wants. */
const PRIORITY_STEPS = 10;
const LOWEST_PRIORITY = 19;
const THREADS = '/proc/self/task';

// A signal to the whole process group is meant for the parent, which needs its models until its last request has ended.
for (const signal of ['SIGTERM', 'SIGINT', 'SIGHUP']) process.on(signal, () => undefined);
// An ordinary exit during a run would abort the process, and a core dump could hold the text that was being read.
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));

function reply(message: StartReply | RunReply): void {
  process.send?.(message, undefined, undefined, () => undefined);
}

/** Lets the gateway have the cores first, so that one caller's work for the models does not slow the other callers. */
function lowerPriority(): void {
  const priority = Math.min(LOWEST_PRIORITY, getPriority() + PRIORITY_STEPS);
  // Linux keeps a priority for each thread. Other systems keep one for the process, which 0 stands for.
  for (const thread of existsSync(THREADS) ? readdirSync(THREADS) : [0]) {
    try {
      setPriority(Number(thread), priority);
    } catch {
      // The thread has just ended, or a sandbox forbids the call. The models work either way.
    }
  }
}

async function serve([name = '', root = '', threads = '']: string[]): Promise<void> {
  const { profile } = new Models(name);
  if (!profile) throw new Error(`${name} is no profile`);
  const folder = new ModelFolder(root);
  const models = await loadChecked(profile, (file) => folder.pathOf(file), Number(threads));
  // Frees the buffers that loading used. Later work allocates too little to start a full collection.
  globalThis.gc?.();
  lowerPriority();
  process.on('message', ({ detector, text, labels }: Task) => {
    models.read(detector, text, labels).then(
      (marks) => reply({ marks }),
      // The error itself is not passed on, since it may quote the text.
      () => reply({ failure: `the ${detector} model failed` }),
    );
  });
  reply({ precision: models.precision });
}

serve(process.argv.slice(2)).catch((error: unknown) => reply({ failure: causeOf(error) }));
