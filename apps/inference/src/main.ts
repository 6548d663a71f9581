import { SERVICES } from '@sallyport/contracts/proto';
import { runService, serveGrpc } from '@sallyport/platform/service-host';
import { InferenceModule } from './inference.module';
import { ModelWorkers } from './model-workers';
import { startModels } from './start-models';

/** Starts the inference service as a member of the mesh. */
export function main(): Promise<void> {
  return runService('inference', async (host) => {
    const { lifecycle, settings, logger } = host;
    host.provide(ModelWorkers, lifecycle.own(await startModels(settings, logger, lifecycle.signal)));
    return serveGrpc(host, SERVICES.inference, InferenceModule);
  });
}
