import { Bus, FileBus, FileTables, Tables } from '@sallyport/platform/bus';
import { Keyring } from '@sallyport/platform/crypto';
import { Database } from '@sallyport/platform/db';
import { Lifecycle, Logger, Settings, StartupError } from '@sallyport/platform/runtime';
import { startTelemetry, Telemetry } from '@sallyport/platform/telemetry';
import { banner } from './host/banner';
import { DataFolder } from './host/data-folder';
import { LOCAL, openLocalDatabase } from './host/local-stores';
import { requireFreePorts } from './host/ports';

export function serve(): Promise<void> {
  return Lifecycle.run(async (lifecycle) => {
    const { settings, grpcPort, newOperatorKey } = await startAll(lifecycle, process.env);
    console.log(banner(settings, settings.models.state, [grpcPort], newOperatorKey));
  });
}

/** Starts every service in this process. Services call each other's objects directly, where the mesh uses gRPC clients. */
export async function startAll(
  lifecycle: Lifecycle,
  env: NodeJS.ProcessEnv,
): Promise<{ settings: Settings; grpcPort: number; newOperatorKey?: string }> {
  const settings = new Settings(env);
  const logger = new Logger('sallyport', settings.logLevel);
  const data = new DataFolder(settings.dataDir);
  await requireFreePorts(settings);
  if ([settings.port, settings.grpcPort].includes(settings.telemetry.metrics?.port ?? -1))
    throw new StartupError('SALLYPORT_METRICS_PORT must be a port of its own');
  const telemetry = lifecycle.own(await startTelemetry('serve', settings, logger));

  const opening = openLocalDatabase(data, logger);
  // The database opens on its own thread, and the models in their own process, while this one loads the services.
  const [database, workers, { setUp }, { platformModule }, { startGateway }, ...services] = await allSettled([
    opening.then((opened) => lifecycle.own(opened)),
    import('@sallyport/inference-service').then(async ({ startModels }) =>
      lifecycle.own(await startModels(settings, logger, lifecycle.signal)),
    ),
    import('./host/set-up'),
    import('@sallyport/platform/service-host'),
    import('@sallyport/gateway'),
    import('@sallyport/scanner-service').then(({ ScannerModule }) => ScannerModule),
    import('@sallyport/inference-service').then(({ InferenceModule }) => InferenceModule),
    import('@sallyport/policy-service').then(({ PolicyModule }) => PolicyModule),
    import('@sallyport/toolguard-service').then(({ ToolguardModule }) => ToolguardModule),
    import('@sallyport/admin-service').then(({ AdminModule }) => AdminModule),
    import('@sallyport/kill-switch-service').then(({ KillSwitchModule }) => KillSwitchModule),
    import('@sallyport/audit-service').then(({ AuditModule }) => AuditModule),
  ]);

  const { keyring, newOperatorKey } = await setUp(database, settings, data.masterKey(settings.masterKey));
  const bus = lifecycle.own(new FileBus(data.folder(LOCAL.journal), logger));
  const platform = [
    [Settings, settings],
    [Logger, logger],
    [Telemetry, telemetry],
    [workers.constructor, workers],
    [Database, database],
    [Keyring, keyring],
    [Bus, bus],
    [Tables, lifecycle.own(new FileTables(data.folder(LOCAL.tables)))],
  ] as const;
  const gateway = lifecycle.own(await startGateway(platformModule(platform, services)));
  return { settings, grpcPort: gateway.grpcPort, newOperatorKey };
}

/** Like `Promise.all`, but it waits for every step before it throws, so that everything that started can be stopped. */
async function allSettled<Steps extends readonly unknown[] | []>(
  steps: Steps,
): Promise<{ -readonly [Step in keyof Steps]: Awaited<Steps[Step]> }> {
  await Promise.allSettled(steps);
  return Promise.all(steps);
}
