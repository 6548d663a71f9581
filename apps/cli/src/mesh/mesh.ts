import { addressVariable, SERVICE_NAMES, type ServiceName } from '@sallyport/contracts/proto';
import { Database } from '@sallyport/platform/db';
import { Lifecycle, Logger, packageFile, Settings } from '@sallyport/platform/runtime';
import type { Ready } from '@sallyport/platform/service-host';
import { checkTelemetrySettings } from '@sallyport/platform/telemetry';
import { banner } from '../host/banner';
import { DataFolder } from '../host/data-folder';
import { LOOPBACK, pickPort, requireFreePorts } from '../host/ports';
import { setUp } from '../host/set-up';
import { GRACE_MS, isStateful } from './members';
import { MetricsPorts } from './metrics-ports';
import { Servers } from './servers';
import { type Member, Supervisor } from './supervisor';

type Environment = Record<string, string | undefined>;

/** Runs each service as a process of its own, on one machine. */
export function mesh(gatewayCount: number): Promise<void> {
  return Lifecycle.run(async (lifecycle) => {
    const settings = new Settings(process.env);
    checkTelemetrySettings(settings);
    const data = new DataFolder(settings.dataDir);
    await requireFreePorts(settings, gatewayCount);
    const logger = new Logger('mesh', settings.logLevel);
    const offsets = Array.from({ length: gatewayCount }, (_, offset) => offset);
    const taken = new Set(offsets.flatMap((offset) => [settings.port + offset, settings.grpcPort + offset]));
    const metricsPorts = await MetricsPorts.reserve(settings, gatewayCount, taken);
    const supervisor = new Supervisor(lifecycle, data, logger);

    const servers = new Servers(settings, data, supervisor, taken);
    const { databaseUrl, natsUrl } = await servers.startBoth();
    const { masterKey, newOperatorKey } = await setUpDatabase(databaseUrl, settings, data);

    const secrets = { DATABASE_URL: databaseUrl, NATS_URL: natsUrl, SALLYPORT_MASTER_KEY: masterKey };
    const member = (name: string, service: ServiceName | 'gateway', own: Environment): Member & Partial<Ready> =>
      serviceMember(name, service, {
        SALLYPORT_INTERNAL_KEY: servers.internalKey,
        // Members cannot share one probe port, and this supervisor does not need probes.
        SALLYPORT_PROBE_PORT: undefined,
        ...(isStateful(service) && secrets),
        ...metricsPorts.environmentOf(name),
        ...own,
      });
    const addresses: Environment = {};
    const services: Member[] = [];
    for (const name of SERVICE_NAMES) {
      const port = await pickPort(taken);
      addresses[addressVariable(name)] = `${LOOPBACK}:${port}`;
      services.push(member(name, name, { SALLYPORT_HOST: LOOPBACK, SALLYPORT_GRPC_PORT: String(port) }));
    }
    await supervisor.start(services, GRACE_MS.services);

    const gateways = offsets.map((offset) => {
      const ports = {
        SALLYPORT_PORT: String(settings.port + offset),
        SALLYPORT_GRPC_PORT: String(settings.grpcPort && settings.grpcPort + offset),
      };
      return member(`gateway-${offset}`, 'gateway', { ...addresses, ...ports });
    });
    await supervisor.start(gateways, GRACE_MS.gateways);
    console.log(
      banner(
        settings,
        gateways[0]?.modelState ?? settings.models.state,
        gateways.map(({ grpcPort = 0 }) => grpcPort),
        newOperatorKey,
      ),
    );
  });
}

async function setUpDatabase(
  url: string,
  settings: Settings,
  data: DataFolder,
): Promise<{ masterKey: string; newOperatorKey?: string }> {
  const database = Database.at(url);
  const masterKey = data.masterKey(settings.masterKey);
  try {
    await database.requireReachable();
    const { newOperatorKey } = await setUp(database, settings, masterKey);
    return { masterKey: masterKey(false).key, newOperatorKey };
  } finally {
    await database.close();
  }
}

function serviceMember(name: string, service: string, own: Environment): Member & Partial<Ready> {
  const { DATABASE_URL, NATS_URL, SALLYPORT_MASTER_KEY, SALLYPORT_NEW_MASTER_KEY, SALLYPORT_ADMIN_KEY, ...inherited } =
    process.env;
  // Providers' keys are in the database by now, so members do not inherit them.
  const kept = Object.entries(inherited).filter(([variable]) => !/^SALLYPORT_\w+_API_KEY$/.test(variable));
  const env = { ...Object.fromEntries(kept), ...own };
  const member: Member & Partial<Ready> = {
    name,
    command: process.execPath,
    args: [packageFile('dist/sallyport.js'), 'service', service],
    options: { env, stdio: ['ignore', 'inherit', 'inherit', 'ipc'] },
    isReady: () => member.grpcPort !== undefined,
    onMessage(message) {
      Object.assign(member, message as Ready);
      // A port that the system picked stays the same across restarts.
      env.SALLYPORT_GRPC_PORT = String(member.grpcPort);
    },
  };
  return member;
}
