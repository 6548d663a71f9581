import { Models } from '@sallyport/ml/catalog';
import { ModelFolder } from '@sallyport/ml/download';
import { Ensemble, selfCheck } from '@sallyport/ml/runtime';
import { causeOf } from '@sallyport/platform/runtime';
import type { Reply, Task } from './protocol';

// A signal to the whole process group is for the parent, which needs its models until its last request has ended.
for (const signal of ['SIGTERM', 'SIGINT', 'SIGHUP']) process.on(signal, () => undefined);
// An ordinary exit during a run would abort, and may dump the text that was being read.
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));

function reply(message: Reply): void {
  process.send?.(message, undefined, undefined, () => undefined);
}

async function serve([name = '', root = '']: string[]): Promise<void> {
  const { profile } = new Models(name);
  if (!profile) throw new Error(`${name} is no profile`);
  const folder = new ModelFolder(root);
  const ensemble = await Ensemble.load(profile, (file) => folder.pathOf(file));
  await selfCheck(ensemble);
  // Gives back the checkpoints that were read, which no later work would press the collector to do.
  globalThis.gc?.();
  process.on('message', ({ detector, text, labels }: Task) => {
    ensemble.read(detector, text, labels).then(
      (marks) => reply({ marks }),
      // The error may quote the text.
      () => reply({ failure: `the ${detector} model failed` }),
    );
  });
  reply({ marks: [] });
}

serve(process.argv.slice(2)).catch((error: unknown) => reply({ failure: causeOf(error) }));
