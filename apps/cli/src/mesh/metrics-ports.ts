import { SERVICE_NAMES } from '@sallyport/contracts/proto';
import { causeOf, hostPort, type Settings, StartupError } from '@sallyport/platform/runtime';
import { tryToListen } from '../host/ports';

/** The members' metrics are on consecutive ports: the gateways', then the services'. */
export class MetricsPorts {
  private constructor(
    private readonly host = '',
    private readonly ports = new Map<string, number>(),
  ) {}

  /** Checks that the ports are free before anything slow is started, and adds them to `taken`. */
  static async reserve(
    { telemetry: { metrics } }: Settings,
    gatewayCount: number,
    taken: Set<number>,
  ): Promise<MetricsPorts> {
    if (!metrics) return new MetricsPorts();
    const names = [...Array.from({ length: gatewayCount }, (_, offset) => `gateway-${offset}`), ...SERVICE_NAMES];
    const ports = new Map(names.map((name, offset) => [name, metrics.port + offset]));
    const need = `SALLYPORT_METRICS_PORT is the first of ${names.length} ports`;
    for (const port of ports.values()) {
      if (port > 65_535) throw new StartupError(`${need}, and leaves no room for them`);
      if (taken.has(port)) throw new StartupError(`${need}, and ${port} is a gateway's own`);
      const error = await tryToListen(metrics.host, port);
      if (error)
        throw new StartupError(`${need}, and ${hostPort(metrics.host, port)} cannot be used: ${causeOf(error)}`);
      taken.add(port);
    }
    return new MetricsPorts(metrics.host, ports);
  }

  environmentOf(member: string): Record<string, string> {
    const port = this.ports.get(member);
    return port ? { SALLYPORT_METRICS_HOST: this.host, SALLYPORT_METRICS_PORT: String(port) } : {};
  }
}
