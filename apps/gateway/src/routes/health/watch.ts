import type { INestApplicationContext } from '@nestjs/common';
import { guard, SERVICES } from '@sallyport/contracts/proto';
import { Bus } from '@sallyport/platform/bus';
import { Telemetry } from '@sallyport/platform/telemetry';
import type { FastifyInstance } from 'fastify';
import { ConfigCache } from '../../config/config-cache';
import { GuardService } from '../grpc/guard.service';
import { Readiness } from './readiness';

/** Shows telemetry the gateway's two listeners, its calls and its state. It must come before the first of those calls. */
export function watchGateway(app: INestApplicationContext, fastify: FastifyInstance): void {
  const telemetry = app.get(Telemetry);
  telemetry.watchHttp(fastify);
  telemetry.watchHandlers(guard.GuardDefinition, app.get(GuardService));
  for (const service of Object.values(SERVICES)) telemetry.watchCalls(service, app.get<object>(service.fullName));
  const [readiness, configs, bus] = [app.get(Readiness), app.get(ConfigCache), app.get(Bus)];
  telemetry.watchState({
    isReady: () => readiness.wasReady && !readiness.isStopping,
    isConfigCurrent: () => configs.isCurrent,
    backlog: () => bus.readBacklog(),
  });
}
