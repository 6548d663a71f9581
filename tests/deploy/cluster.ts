import { type ChildProcess, spawn } from 'node:child_process';
import { generateKeyPairSync, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Ending } from '../support/command';
import { eventually } from '../support/eventually';
import { freePorts } from '../support/product';
import { CHART } from './chart';
import { type KubeObject, parseObjects } from './objects';
import { attempt, type Options, pathOf, type Program, run } from './programs';

/** A real API server on loopback. It has no nodes and no controllers, so it admits and stores objects, and runs none. */
export class Cluster {
  private readonly folder = mkdtempSync(join(tmpdir(), 'sallyport-cluster-'));
  private readonly children: ChildProcess[] = [];
  readonly env = { HOME: this.folder, KUBECONFIG: this.file('kubeconfig') };

  async start(): Promise<void> {
    const port = await freePorts(3);
    const [etcd, peer] = [`http://127.0.0.1:${port + 1}`, `http://127.0.0.1:${port + 2}`];
    const token = randomUUID();
    const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
    writeFileSync(this.file('accounts.key'), privateKey.export({ type: 'sec1', format: 'pem' }));
    writeFileSync(this.file('tokens.csv'), `${token},admin,1,system:masters\n`);
    const cluster = { server: `https://127.0.0.1:${port}`, 'certificate-authority': this.file('apiserver.crt') };
    const kubeconfig = {
      clusters: [{ name: 'test', cluster }],
      users: [{ name: 'test', user: { token } }],
      contexts: [{ name: 'test', context: { cluster: 'test', user: 'test' } }],
      'current-context': 'test',
    };
    writeFileSync(this.env.KUBECONFIG, JSON.stringify(kubeconfig), { mode: 0o600 });

    this.spawn('etcd', {
      'data-dir': this.file('etcd'),
      'listen-client-urls': etcd,
      'advertise-client-urls': etcd,
      'listen-peer-urls': peer,
      'initial-advertise-peer-urls': peer,
      'initial-cluster': `default=${peer}`,
      'unsafe-no-fsync': true,
    });
    this.spawn('kube-apiserver', {
      'etcd-servers': etcd,
      'bind-address': '127.0.0.1',
      'advertise-address': '127.0.0.1',
      'endpoint-reconciler-type': 'none',
      'secure-port': port,
      'cert-dir': this.folder,
      'token-auth-file': this.file('tokens.csv'),
      'service-account-key-file': this.file('accounts.key'),
      'service-account-signing-key-file': this.file('accounts.key'),
      'service-account-issuer': 'test',
      'service-cluster-ip-range': '10.0.0.0/24',
      // It would hold a deleted claim until a controller had seen to it.
      'disable-admission-plugins': 'StorageObjectInUseProtection',
    });
    await eventually(() => run('kubectl', ['get', '--raw', '/readyz'], { env: this.env })).catch((error: unknown) => {
      throw new Error(`the API server did not start:\n${readFileSync(this.file('log'), 'utf8').slice(-2000)}`, {
        cause: error,
      });
    });
  }

  /** A new one, which enforces the restricted Pod Security profile and warns of workloads that break it. */
  async namespace(name: string): Promise<Namespace> {
    const labels = {
      'pod-security.kubernetes.io/enforce': 'restricted',
      'pod-security.kubernetes.io/warn': 'restricted',
    };
    const namespace = new Namespace(name, this.env);
    await namespace.create(
      { apiVersion: 'v1', kind: 'Namespace', metadata: { name, labels } },
      { apiVersion: 'v1', kind: 'ServiceAccount', metadata: { name: 'default' } },
    );
    return namespace;
  }

  async stop(): Promise<void> {
    const running = this.children.filter(({ exitCode, signalCode }) => exitCode === null && signalCode === null);
    await Promise.all(running.map((child) => (child.kill('SIGKILL'), once(child, 'exit'))));
    rmSync(this.folder, { recursive: true, force: true });
  }

  private file(name: string): string {
    return join(this.folder, name);
  }

  private spawn(program: Program, flags: Record<string, string | number | boolean>): void {
    const args = Object.entries(flags).map(([name, value]) => `--${name}=${value}`);
    const log = openSync(this.file('log'), 'a');
    this.children.push(spawn(pathOf(program), args, { env: {}, stdio: ['ignore', log, log] }));
  }
}

export function listOf(items: readonly object[]): string {
  return JSON.stringify({ apiVersion: 'v1', kind: 'List', items });
}

/** A namespace, and in it the release `sallyport`. */
export class Namespace {
  constructor(
    readonly name: string,
    private readonly env: Options['env'],
  ) {}

  attempt(program: 'helm' | 'kubectl', args: string[], input?: string): Promise<Ending> {
    return attempt(program, [...args, '--namespace', this.name], { env: this.env, input });
  }

  /** Fails on a warning too, which is all that Pod Security gives for a Deployment. */
  async run(program: 'helm' | 'kubectl', args: string[], input?: string): Promise<string> {
    const { status, stdout, stderr } = await this.attempt(program, args, input);
    if (status !== 0 || /warning/i.test(stderr)) throw new Error(`${program} ${args.join(' ')}: ${stderr}`);
    return stdout;
  }

  /** Gives what Helm printed. */
  deploy(verb: 'install' | 'upgrade', values: object = {}): Promise<string> {
    return this.run('helm', [verb, 'sallyport', CHART, '--values', '-'], JSON.stringify(values));
  }

  async uninstall(): Promise<void> {
    await this.run('helm', ['uninstall', 'sallyport']);
  }

  async create(...objects: object[]): Promise<void> {
    await this.run('kubectl', ['create', '--filename', '-'], listOf(objects));
  }

  createSecret(name: string, stringData: Record<string, string>): Promise<void> {
    return this.create({ apiVersion: 'v1', kind: 'Secret', metadata: { name }, stringData });
  }

  /** As the server holds them, less Helm's own records. */
  async objects(): Promise<KubeObject[]> {
    const kinds = 'deploy,sts,job,svc,cm,secret,pvc,hpa,pdb,netpol,ingress';
    const listing = await this.run('kubectl', ['get', kinds, '--selector', 'owner!=helm', '--output', 'json']);
    return (JSON.parse(listing) as { items: KubeObject[] }).items;
  }

  async hooks(): Promise<KubeObject[]> {
    return parseObjects(await this.run('helm', ['get', 'hooks', 'sallyport']));
  }
}
