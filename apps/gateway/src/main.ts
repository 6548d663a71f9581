import {
  addressVariable,
  type InferenceApi,
  SERVICE_NAMES,
  type ServiceName,
  SERVICES,
} from '@sallyport/contracts/proto';
import { natsOptions, NatsTables, Tables } from '@sallyport/platform/bus';
import { connectTo, messageLimit } from '@sallyport/platform/grpc';
import { required } from '@sallyport/platform/runtime';
import { connectStores, runService, type ServiceHost } from '@sallyport/platform/service-host';
import { followModels } from './inspection/follow-models';
import { startGateway } from './start';

/** Any request may call these services, and they answer quickly, so their calls share a long-lived stream (a lane). */
const WITH_LANES: readonly ServiceName[] = ['scanner', 'policy', 'toolguard'];

/** Starts a gateway as a member of the mesh. */
export function main(): Promise<void> {
  return runService('gateway', async (host) => {
    const { lifecycle, settings, logger, credential } = host;
    await connectStores(host);
    const inference = connectServices(host).get('inference') as InferenceApi;
    await followModels(settings.models, inference, logger, lifecycle.signal);
    const nats = natsOptions(required(settings.natsUrl, 'NATS_URL'), credential, settings.tls);
    host.provide(Tables, lifecycle.own(new NatsTables(nats, logger)));
    const { grpcPort } = lifecycle.own(await startGateway(host.platformModule()));
    return { grpcPort };
  });
}

/** Binds each internal service's interface to a gRPC client, and returns the clients. */
function connectServices(host: ServiceHost): Map<ServiceName, unknown> {
  const clients = new Map<ServiceName, unknown>();
  const { lifecycle, settings, credential, certificates } = host;
  for (const name of SERVICE_NAMES) {
    const client = connectTo(SERVICES[name], {
      address: required(settings.addresses[name], addressVariable(name)),
      credential,
      certificates,
      maxMessageBytes: messageLimit(settings.limits),
      usesLanes: WITH_LANES.includes(name),
    });
    host.provide(SERVICES[name].fullName, lifecycle.own(client).api);
    clients.set(name, client.api);
  }
  return clients;
}
