import { Module, type Type } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import type { ServiceName, SERVICES } from '@sallyport/contracts/proto';
import { GrpcTransport, messageLimit, rpcController } from '@sallyport/platform/grpc';
import { Telemetry } from '@sallyport/platform/telemetry';
import type { Ready, ServiceHost } from './service-host';

@Module({})
class RootModule {}

/** Starts a Nest microservice that serves an internal service over gRPC. `module` exports its implementation. */
export async function serveGrpc(
  host: ServiceHost,
  service: (typeof SERVICES)[ServiceName],
  module: Type,
): Promise<Pick<Ready, 'grpcPort'>> {
  const { lifecycle, settings, logger, credential, certificates } = host;
  const strategy = new GrpcTransport({
    service,
    host: settings.host,
    port: settings.grpcPort,
    probePort: settings.probePort,
    maxMessageBytes: messageLimit(settings.limits),
    callTimeoutMs: settings.limits.callTimeoutMs,
    logger,
    access: { credential },
    certificates,
  });
  const root = { module: RootModule, imports: [host.platformModule([module])], controllers: [rpcController(service)] };
  const app = lifecycle.own(
    await NestFactory.createMicroservice(root, { strategy, logger: false, abortOnError: false }),
  );
  app.get(Telemetry).watchHandlers(service, app.get<object>(service.fullName));
  await app.listen();
  strategy.setServing(true);
  return { grpcPort: strategy.port };
}
