import { InferenceService, requireModels } from '@sallyport/inference-service';
import type { Models } from '@sallyport/ml/catalog';
import { Logger, type Settings, StartupError } from '@sallyport/platform/runtime';
import type { ModelPort } from '@sallyport/policy/pipeline';

/** Models for a command with no server. Nobody else is waiting, so they get the whole time limit for all their work. */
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
      infer: (request) => service.infer({ ...request, budgetMs: request.limitMs, orgId: '' }, {}),
    },
    close: () => workers.close(),
  };
}
