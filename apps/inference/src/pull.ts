import { filesOf, type ModelProfile } from '@sallyport/ml/catalog';
import { ModelFolder } from '@sallyport/ml/download';
import type { Settings } from '@sallyport/platform/runtime';
import { SingleBar } from 'cli-progress';

export function megabytes(bytes: number): number {
  return Math.round(bytes / 1e6);
}

/** Leaves every file of a profile in the model folder, checked. A download shows its progress on standard error. */
export async function pullProfile(
  profile: ModelProfile,
  { modelHost, egressProxy }: Settings,
  signal?: AbortSignal,
): Promise<void> {
  // Away from a terminal, a line now and then.
  const bar = new SingleBar({
    format: `Downloading the models "${profile.name}" {bar} {value} of {total} MB`,
    noTTYOutput: true,
    notTTYSchedule: 10_000,
    barsize: 20,
  });
  try {
    await new ModelFolder(modelHost.dir).pull(
      filesOf(profile),
      { hub: modelHost.hub, proxy: egressProxy, signal },
      (bytes, total) => {
        if (bar.isActive) bar.update(megabytes(bytes));
        else bar.start(megabytes(total), megabytes(bytes));
      },
    );
  } finally {
    bar.stop();
  }
}
