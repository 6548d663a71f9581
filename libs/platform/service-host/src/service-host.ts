import type { DynamicModule, InjectionToken, Type } from '@nestjs/common';
import type { ServiceName } from '@sallyport/contracts/proto';
import { Certificates } from '@sallyport/platform/grpc';
import { Lifecycle, Logger, required, Settings } from '@sallyport/platform/runtime';
import { startTelemetry, Telemetry } from '@sallyport/platform/telemetry';
import { platformModule } from './platform.module';

/** What a service tells the mesh's supervisor once it is listening. */
export interface Ready {
  readonly grpcPort: number;
  readonly modelState: Settings['models']['state'];
}

/** What every service's process starts with, and the values that its Nest modules can inject. */
export class ServiceHost {
  readonly settings = new Settings(process.env);
  readonly logger: Logger;
  /** The credential for internal gRPC and NATS. */
  readonly credential: string;
  readonly certificates?: Certificates;
  private readonly values = new Map<InjectionToken, unknown>();

  constructor(
    name: string,
    readonly lifecycle: Lifecycle,
  ) {
    const { settings } = this;
    this.logger = new Logger(name, settings.logLevel);
    this.credential = required(settings.internalKey, 'SALLYPORT_INTERNAL_KEY');
    this.certificates = settings.tls && lifecycle.own(new Certificates(settings.tls, this.logger));
    this.provide(Settings, settings);
    this.provide(Logger, this.logger);
  }

  provide(token: InjectionToken, value: unknown): void {
    this.values.set(token, value);
  }

  /** The global module with every value provided so far, and with the exports of `services`. */
  platformModule(services: Type[] = []): DynamicModule {
    return platformModule([...this.values], services);
  }
}

/** Runs one service in this process until a signal stops it. `start` returns once the service is listening. */
export function runService(
  name: ServiceName | 'gateway',
  start: (host: ServiceHost) => Promise<Pick<Ready, 'grpcPort'>>,
): Promise<void> {
  return Lifecycle.run(async (lifecycle) => {
    const host = new ServiceHost(name, lifecycle);
    host.provide(Telemetry, lifecycle.own(await startTelemetry(name, host.settings, host.logger)));
    const ready: Ready = { ...(await start(host)), modelState: host.settings.models.state };
    if (process.connected) process.send?.(ready);
  });
}
