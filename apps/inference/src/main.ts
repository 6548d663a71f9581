import { SERVICES } from '@sallyport/contracts/proto';
import { runService, serveGrpc } from '@sallyport/platform/service-host';
import { InferenceModule } from './inference.module';
import { ModelWorkers } from './model-workers';
import { startModels } from './start-models';

/** Starts the inference service as a member of the mesh. */
export function main(): Promise<void> {
  return runService('inference', async (host) => {
    const { lifecycle, settings, logger } = host;
    // A member runs only the profile that it is given. It never chooses one, so that all replicas agree.
    const workers = settings.models.profile
      ? await startModels(settings, logger, lifecycle.signal)
      : new ModelWorkers(settings.models, settings.modelHost, logger);
    host.provide(ModelWorkers, lifecycle.own(workers));
    return serveGrpc(host, SERVICES.inference, InferenceModule);
  });
}
