import { setTimeout as sleep } from 'node:timers/promises';
import type { DynamicModule } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { guard } from '@sallyport/contracts/proto';
import { GrpcTransport } from '@sallyport/platform/grpc';
import { Logger, Settings } from '@sallyport/platform/runtime';
import { GatewayModule } from './gateway.module';
import { httpAdapter } from './http/adapter';
import { Connections } from './http/connections';
import { Router } from './http/router';
import { InFlight } from './proxy/in-flight';
import { mountConsole } from './routes/console/static-files';
import { Readiness } from './routes/health/readiness';
import { watchGateway } from './routes/health/watch';

const HEALTH_EVERY_MS = 2000;
/** These count from the signal to stop. They leave time to record what is cut off and to flush, within the 30 seconds that a stop may take. */
const CUT_OFF_MS = { proxied: 20_000, connections: 21_000 };

export interface RunningGateway {
  readonly grpcPort: number;
  /** Stops being ready, then stops listening, and lets requests in flight finish. */
  close(): Promise<void>;
}

/** Serves REST and the public gRPC service. `platformModule` is the global module that says where everything else is. */
export async function startGateway(platformModule: DynamicModule): Promise<RunningGateway> {
  const adapter = httpAdapter();
  const root = { module: GatewayModule, imports: [platformModule] };
  const app = await NestFactory.create<NestFastifyApplication>(root, adapter, {
    logger: false,
    bodyParser: false,
    abortOnError: false,
  });
  const { host, port, grpcPort, limits, drainMs } = app.get(Settings);
  watchGateway(app, adapter.getInstance());
  app.get(Router).mount(adapter.getInstance());
  mountConsole(adapter.getInstance());
  const connections = new Connections(adapter.getInstance().server);
  const grpc = new GrpcTransport({
    service: guard.GuardDefinition,
    host,
    port: grpcPort,
    maxMessageBytes: limits.bodyBytes,
    callTimeoutMs: limits.callTimeoutMs,
    logger: app.get(Logger),
    access: { publicProto: 'sallyport/v1/guard.proto' },
  });
  app.connectMicroservice({ strategy: grpc });
  const readiness = app.get(Readiness);
  const reportHealth = async (): Promise<void> => grpc.setServing((await readiness.missing()).length === 0);

  try {
    await app.init();
    await reportHealth();
    await app.startAllMicroservices();
    await app.listen(port, host);
  } catch (error) {
    await app.close();
    throw error;
  }
  const timer = setInterval(() => void reportHealth(), HEALTH_EVERY_MS);
  return {
    grpcPort: grpc.port,
    async close() {
      clearInterval(timer);
      readiness.isStopping = true;
      grpc.setServing(false);
      const inFlight = app.get(InFlight);
      setTimeout(() => inFlight.cutOff(), CUT_OFF_MS.proxied).unref();
      setTimeout(() => connections.endAll(), CUT_OFF_MS.connections).unref();
      await sleep(drainMs);
      connections.endUnused();
      // Both listeners close at once, and the providers that their requests need close after them.
      await Promise.all([grpc.close(), adapter.close()]);
      await app.close();
    },
  };
}
