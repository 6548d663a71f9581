import { InferenceService, requireModels } from '@sallyport/inference-service';
import type { Models } from '@sallyport/ml/catalog';
import { Logger, type Settings, StartupError } from '@sallyport/platform/runtime';
import type { ModelPort } from '@sallyport/policy/pipeline';

/**
 * Starts the models for a command that has no server. Nothing else is waiting for them, so their budget is the whole
 * time limit.
 */
export async function localModels(
  settings: Settings,
): Promise<{ models: Models; port: ModelPort; close(): Promise<void> }> {
  const workers = await requireModels(settings, new Logger('check', 'error'));
  if (!workers.models.profile) throw new StartupError('--models was given, but SALLYPORT_MODELS is off');
  const service = new InferenceService(workers);
  return {
    models: workers.models,
    port: {
      limitMs: settings.limits.modelTimeoutMs,
      infer: (request) =>
        service.infer({ ...request, budgetMs: request.limitMs, isSecondOpinion: false, orgId: '' }, {}),
    },
    close: () => workers.close(),
  };
}
