import { type ChildProcess, spawn, type SpawnOptions, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { Client, credentials } from '@grpc/grpc-js';
import { service as health } from 'grpc-health-check';
import type { Probe, Workload } from './objects';

/** A workload's container, as a process on a loopback address of its own. */
export class Pod {
  /** All that it has printed. */
  output = '';
  /** Its exit status. */
  readonly ended: Promise<number | null>;
  private readonly child: ChildProcess;

  constructor(
    readonly workload: Workload,
    readonly address: string,
    [program = '', ...args]: string[],
    private readonly options: SpawnOptions,
  ) {
    this.child = spawn(program, args, { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
    for (const stream of [this.child.stdout, this.child.stderr])
      stream?.setEncoding('utf8').on('data', (chunk: string) => (this.output += chunk));
    this.ended = once(this.child, 'close').then(() => this.child.exitCode);
  }

  get pid(): number | undefined {
    return this.child.pid;
  }

  get isRunning(): boolean {
    return this.child.exitCode === null && this.child.signalCode === null;
  }

  /** `kubectl exec`. Gives the output, and throws if the command fails. */
  exec(program = '', ...args: string[]): string {
    const { status, stdout, stderr } = spawnSync(program, args, { ...this.options, encoding: 'utf8' });
    if (status !== 0) throw new Error(`${program} failed: ${stdout}${stderr}`);
    return stdout;
  }

  /** Asks each of the container's probes once, as the kubelet would, and throws unless all pass. */
  async probe(): Promise<void> {
    const { startupProbe, readinessProbe, livenessProbe } = this.workload.container;
    for (const probe of [startupProbe, readinessProbe, livenessProbe]) if (probe) await this.ask(probe);
  }

  /** The PostgreSQL image names SIGINT as its stop signal. */
  stop(
    signal: NodeJS.Signals = this.workload.component === 'postgresql' ? 'SIGINT' : 'SIGTERM',
  ): Promise<number | null> {
    this.child.kill(signal);
    return this.ended;
  }

  url(portName: string): string {
    const port = this.workload.container.ports?.find(({ name }) => name === portName);
    if (!port) throw new Error(`${this.workload.name} has no port named ${portName}`);
    return `http://${this.address}:${port.containerPort}`;
  }

  private async ask({ exec, grpc, httpGet }: Probe): Promise<void> {
    if (exec) this.exec(...exec.command);
    if (grpc) await requireServing(`${this.address}:${grpc.port}`);
    if (!httpGet) return;
    const answer = await fetch(this.url(httpGet.port) + httpGet.path);
    const text = await answer.text();
    if (!answer.ok) throw new Error(`${httpGet.path} answered ${answer.status}: ${text}`);
  }
}

/** gRPC's health check, with no TLS. */
export async function requireServing(address: string): Promise<void> {
  const check = health.Check;
  if (!check) throw new Error('the health service has no Check');
  const own = { 'grpc.use_local_subchannel_pool': 1, 'grpc.enable_http_proxy': 0 };
  const client = new Client(`ipv4:${address}`, credentials.createInsecure(), own);
  const answer = await new Promise((resolve, reject) => {
    const done = (error: Error | null, value?: object): void => (error ? reject(error) : resolve(value));
    client.makeUnaryRequest(check.path, check.requestSerialize, check.responseDeserialize, { service: '' }, done);
  }).finally(() => client.close());
  const { status } = answer as { status: string };
  if (status !== 'SERVING') throw new Error(`${address} is ${status}`);
}
