import { type InjectionToken, Module, type Type } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import {
  addressVariable,
  type InferenceApi,
  SERVICE_NAMES,
  type ServiceName,
  SERVICES,
} from '@sallyport/contracts/proto';
import { Certificates, connectTo, GrpcTransport, messageLimit, rpcController } from '@sallyport/platform/grpc';
import { Logger, Settings, StartupError } from '@sallyport/platform/runtime';
import { startTelemetry, Telemetry } from '@sallyport/platform/telemetry';
import { Lifecycle } from './host/lifecycle';
import { platformModule } from './host/platform.module';
import { required, waitFor } from './host/prerequisites';
import { isStateful, type Ready } from './mesh/members';
import { followModels } from './models/follow-models';

type Values = (readonly [InjectionToken, unknown])[];

const MODULES: Record<ServiceName, () => Promise<Type>> = {
  scanner: async () => (await import('@sallyport/scanner-service')).ScannerModule,
  inference: async () => (await import('@sallyport/inference-service')).InferenceModule,
  policy: async () => (await import('@sallyport/policy-service')).PolicyModule,
  toolguard: async () => (await import('@sallyport/toolguard-service')).ToolguardModule,
  admin: async () => (await import('@sallyport/admin-service')).AdminModule,
  'kill-switch': async () => (await import('@sallyport/kill-switch-service')).KillSwitchModule,
  audit: async () => (await import('@sallyport/audit-service')).AuditModule,
};

/** Those that every request may call, and that answer within a millisecond. */
const WITH_LANES: readonly ServiceName[] = ['scanner', 'policy', 'toolguard'];

@Module({})
class ServiceHost {}

/** One member of the mesh. If it uses the database, it waits until `migrate` has set that up. */
export function service(given: string): Promise<void> {
  return Lifecycle.run(async (lifecycle) => {
    const names = ['gateway' as const, ...SERVICE_NAMES];
    const name = names.find((each) => each === given);
    if (!name) throw new StartupError(`the service must be one of ${names.join(', ')}`);
    const settings = new Settings(process.env);
    const host = new Host(lifecycle, settings, name);
    const values = await host.platform();
    const ready: Ready = {
      grpcPort: name === 'gateway' ? await host.gateway(values) : await host.internal(name, values),
      modelState: settings.models.state,
    };
    if (process.connected) process.send?.(ready);
  });
}

class Host {
  private readonly logger: Logger;
  private readonly credential: string;
  private readonly certificates?: Certificates;

  constructor(
    private readonly lifecycle: Lifecycle,
    private readonly settings: Settings,
    private readonly name: ServiceName | 'gateway',
  ) {
    this.logger = new Logger(name, settings.logLevel);
    this.credential = required(settings.internalKey, 'SALLYPORT_INTERNAL_KEY');
    this.certificates = settings.tls && lifecycle.own(new Certificates(settings.tls, this.logger));
  }

  async platform(): Promise<Values> {
    const { lifecycle, settings, logger } = this;
    const values: Values = [
      [Settings, settings],
      [Logger, logger],
      [Telemetry, lifecycle.own(await startTelemetry(this.name, settings, logger))],
    ];
    if (this.name === 'inference') return [...values, await this.modelWorkers()];
    if (!isStateful(this.name)) return values;
    const [{ Database, openKeyring, requireSetUp }, { Bus, NatsBus, natsOptions }, { Keyring }] = await Promise.all([
      import('@sallyport/platform/db'),
      import('@sallyport/platform/bus'),
      import('@sallyport/platform/crypto'),
    ]);
    const database = lifecycle.own(Database.at(required(settings.databaseUrl, 'DATABASE_URL')));
    const bus = lifecycle.own(
      new NatsBus(natsOptions(required(settings.natsUrl, 'NATS_URL'), this.credential, settings.tls), logger),
    );
    const origin = 'SALLYPORT_MASTER_KEY';
    const key = required(settings.masterKey, origin);
    await waitFor(() => requireSetUp(database), logger, lifecycle.signal);
    const keyring = await openKeyring(database, () => ({ key, origin }));
    return [...values, [Database, database], [Keyring, keyring], [Bus, bus]];
  }

  private async modelWorkers(): Promise<Values[number]> {
    const { lifecycle, settings, logger } = this;
    const [{ ModelWorkers }, { startModels }] = await Promise.all([
      import('@sallyport/inference-service'),
      import('./models/start-models'),
    ]);
    return [ModelWorkers, lifecycle.own(await startModels(settings, logger, lifecycle.signal))];
  }

  async gateway(values: Values): Promise<number> {
    const { lifecycle, settings, credential, certificates } = this;
    const reach = { credential, certificates, maxMessageBytes: messageLimit(settings.limits) };
    const clients: Values = SERVICE_NAMES.map((name) => {
      const address = required(settings.addresses[name], addressVariable(name));
      const { api } = lifecycle.own(
        connectTo(SERVICES[name], { ...reach, address, usesLanes: WITH_LANES.includes(name) }),
      );
      return [SERVICES[name].fullName, api];
    });
    const inference = new Map(clients).get(SERVICES.inference.fullName) as InferenceApi;
    await followModels(settings.models, inference, this.logger, lifecycle.signal);
    const [{ startGateway }, { NatsTables, natsOptions, Tables }] = await Promise.all([
      import('@sallyport/gateway'),
      import('@sallyport/platform/bus'),
    ]);
    const tables = lifecycle.own(
      new NatsTables(natsOptions(required(settings.natsUrl, 'NATS_URL'), credential, settings.tls), this.logger),
    );
    return lifecycle.own(await startGateway(platformModule([...values, ...clients, [Tables, tables]]))).grpcPort;
  }

  async internal(name: ServiceName, values: Values): Promise<number> {
    const { host, grpcPort, probePort, limits } = this.settings;
    const strategy = new GrpcTransport({
      service: SERVICES[name],
      host,
      port: grpcPort,
      maxMessageBytes: messageLimit(limits),
      callTimeoutMs: limits.callTimeoutMs,
      logger: this.logger,
      access: { credential: this.credential },
      certificates: this.certificates,
      probePort,
    });
    const root = {
      module: ServiceHost,
      imports: [platformModule(values, [await MODULES[name]()])],
      controllers: [rpcController(SERVICES[name])],
    };
    const app = this.lifecycle.own(
      await NestFactory.createMicroservice(root, { strategy, logger: false, abortOnError: false }),
    );
    app.get(Telemetry).watchHandlers(SERVICES[name], app.get<object>(SERVICES[name].fullName));
    await app.listen();
    strategy.setServing(true);
    return strategy.port;
  }
}
