import { filesOf, type ModelProfile, Models, PROFILES } from '@sallyport/ml/catalog';
import { ModelFolder } from '@sallyport/ml/download';
import { causeOf, type Logger, type Settings, StartupError } from '@sallyport/platform/runtime';
import { ModelWorkers } from './model-workers';
import { pullProfile } from './pull';

/**
 * Starts the profile that the environment names, or else the best that can be had and passes its self-check. If none
 * does, the workers are those of missing models; for a named profile, that is an error.
 */
export async function startModels(settings: Settings, logger: Logger, signal?: AbortSignal): Promise<ModelWorkers> {
  const { models, modelHost } = settings;
  for (const profile of models.areMissing
    ? candidates(new ModelFolder(modelHost.dir))
    : models.profile
      ? [models.profile]
      : []) {
    const workers = new ModelWorkers(new Models(profile.name), modelHost, logger);
    try {
      await pullProfile(profile, settings, signal);
      await workers.start();
      return workers;
    } catch (error) {
      await workers.close();
      const message = `the models "${profile.name}" cannot be used: ${causeOf(error)}`;
      if (models.profile || signal?.aborted) throw new StartupError(message);
      console.error(`sallyport: ${message}`);
    }
  }
  return new ModelWorkers(models, modelHost, logger);
}

/** A profile that is there already comes first, so that a restart needs no hub and does not change what is detected. */
function candidates(folder: ModelFolder): ModelProfile[] {
  const isThere = (profile: ModelProfile): number => Number(filesOf(profile).every((file) => folder.has(file)));
  return PROFILES.toSorted((a, b) => isThere(b) - isThere(a));
}
