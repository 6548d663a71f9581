import { setTimeout as sleep } from 'node:timers/promises';
import { filesOf, type ModelProfile, Models } from '@sallyport/ml/catalog';
import { ModelFolder, TemporaryFailure } from '@sallyport/ml/download';
import { causeOf, type Logger, type Settings, StartupError } from '@sallyport/platform/runtime';
import { ModelWorkers } from './model-workers';
import { pullInBackground, pullProfile } from './pull';

/** The pause between attempts to get missing models doubles, within these bounds. */
const PAUSE_MS = { least: 2000, most: 1_800_000 };
/** A timer cannot be set for much longer. */
const LONGEST_RETRY_AFTER_MS = 7 * 24 * 3_600_000;

/** Returns once the profile in the settings, or else the default one, is downloaded and loaded. Throws if it cannot be. */
export async function requireModels(settings: Settings, logger: Logger, signal?: AbortSignal): Promise<ModelWorkers> {
  const models = new Models(settings.models.wanted?.name ?? 'off');
  const workers = new ModelWorkers(models, settings.modelHost, logger);
  if (!models.profile) return workers;
  try {
    await pullProfile(models.profile, settings, signal);
    await workers.start();
    return workers;
  } catch (error) {
    await workers.close();
    throw new StartupError(failureOf(models.profile, error));
  }
}

/**
 * Starts the models of a server. A profile that `SALLYPORT_MODELS` names is required. The default one is waited for only
 * if its files are already there. Otherwise it is fetched in the background, and `settings.models` shows how that goes.
 */
export async function startModels(settings: Settings, logger: Logger, signal: AbortSignal): Promise<ModelWorkers> {
  const { models, modelHost } = settings;
  const profile = models.wanted;
  if (!profile || !models.areMissing) return requireModels(settings, logger, signal);

  const workers = new ModelWorkers(models, modelHost, logger);
  try {
    if ((await new ModelFolder(modelHost.dir).lacking(filesOf(profile))).length === 0) {
      await workers.start();
      models.state = 'ready';
      return workers;
    }
  } catch {
    // The attempts in the background meet the same failure, and report it.
    models.state = 'missing';
  }
  void keepTrying(profile, workers, settings);
  return workers;
}

/** Ends when the models are ready, or the workers are closed. */
async function keepTrying(profile: ModelProfile, workers: ModelWorkers, settings: Settings): Promise<void> {
  const { models, closed: signal } = workers;
  for (let [pause, reported] = [PAUSE_MS.least, '']; ; pause = Math.min(2 * pause, PAUSE_MS.most)) {
    try {
      await pullInBackground(profile, settings, signal);
      await workers.start();
      models.state = 'ready';
      return console.error(`sallyport: the models "${profile.name}" are ready, and now in use`);
    } catch (error) {
      if (signal.aborted) return;
      models.state = 'missing';
      const failure = failureOf(profile, error);
      if (failure !== reported) console.error(`sallyport: ${failure}. Serving without them, and trying again.`);
      reported = failure;
      const asked = error instanceof Error && error.cause instanceof TemporaryFailure ? error.cause.retryAfterMs : 0;
      const wait = Math.max(pause, Math.min(asked, LONGEST_RETRY_AFTER_MS));
      if (!(await sleep(wait, true, { signal }).catch(() => false))) return;
    }
  }
}

function failureOf({ name }: ModelProfile, error: unknown): string {
  return `the models "${name}" cannot be used: ${causeOf(error)}`;
}
