import { filesOf, type ModelProfile } from '@sallyport/ml/catalog';
import { ModelFolder } from '@sallyport/ml/download';
import type { Settings } from '@sallyport/platform/runtime';
import { SingleBar } from 'cli-progress';

/** How often progress is printed as a line of its own, where a bar cannot be redrawn. */
const LINE_EVERY_MS = 10_000;

export function megabytes(bytes: number): number {
  return Math.round(bytes / 1e6);
}

/** Makes sure that every file of a profile is in the model folder. A download shows a bar on standard error. */
export async function pullProfile(profile: ModelProfile, settings: Settings, signal?: AbortSignal): Promise<void> {
  const bar = new SingleBar({
    format: `Downloading the models "${profile.name}" {bar} {value} of {total} MB`,
    noTTYOutput: true,
    notTTYSchedule: LINE_EVERY_MS,
    barsize: 20,
  });
  try {
    await pull(profile, settings, signal, (bytes, total) => {
      if (bar.isActive) bar.update(megabytes(bytes));
      else bar.start(megabytes(total), megabytes(bytes));
    });
  } finally {
    bar.stop();
  }
}

/** The same for a running server, whose other output would break up a bar. */
export function pullInBackground(profile: ModelProfile, settings: Settings, signal: AbortSignal): Promise<void> {
  let printedAt = performance.now();
  return pull(profile, settings, signal, (bytes, total) => {
    if (performance.now() < printedAt + LINE_EVERY_MS) return;
    printedAt = performance.now();
    console.error(`sallyport: downloading the models "${profile.name}": ${megabytes(bytes)} of ${megabytes(total)} MB`);
  });
}

function pull(
  profile: ModelProfile,
  { modelHost: { dir, hub }, egressProxy: proxy }: Settings,
  signal: AbortSignal | undefined,
  onProgress: (bytes: number, total: number) => void,
): Promise<void> {
  return new ModelFolder(dir).pull(filesOf(profile), { hub, proxy, signal }, onProgress);
}
