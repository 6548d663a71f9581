import { type ChildProcess, execFile, execFileSync, spawn, type SpawnOptions } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { chmodSync, chownSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { packageFile } from '@sallyport/platform/runtime';
import { condaFolder } from '../support/conda-folder';
import { eventually } from '../support/eventually';
import { stageForNode24 } from '../support/node24';
import { findProgram } from '../support/programs';
import { run } from './user';

export const COMPOSE = 'docker-compose=5';

/** As much of a rendered service as a local process needs. */
interface Service {
  readonly command: string[];
  readonly environment: Record<string, string>;
  readonly depends_on?: Record<string, unknown>;
  readonly healthcheck?: { test: string[] };
  readonly volumes?: { type: string; source: string; target: string }[];
}

/** The services of the Compose file, with these variables and without any `.env` that the checkout has. */
export async function render(variables: Record<string, string>): Promise<Record<string, Service>> {
  const args = ['--env-file', '/dev/null', 'config', '--format', 'json'];
  const json = await run(join(condaFolder(COMPOSE), 'bin/docker-compose'), args, packageFile('deploy'), variables);
  return (JSON.parse(json) as { services: Record<string, Service> }).services;
}

/** The argument of the Dockerfile's last instruction of a kind. */
export function instruction(name: string): string {
  const lines = readFileSync(packageFile('deploy/Dockerfile'), 'utf8').split('\n');
  return lines.findLast((line) => line.startsWith(`${name} `))?.slice(name.length + 1) ?? '';
}

/** Stands in for the container engine. Each service is a process with a loopback address, and each path a scratch folder. */
export class LocalEngine {
  /** All that the services have printed. */
  output = '';
  private readonly network = `127.${randomInt(1, 255)}.${randomInt(1, 255)}`;
  private readonly started = new Map<string, Promise<void>>();
  private readonly children = new Map<string, ChildProcess>();
  private readonly path: string;

  constructor(
    private readonly services: Record<string, Service>,
    private readonly folder: string,
  ) {
    chmodSync(folder, 0o711);
    const programs = [stageForNode24(join(folder, 'app')), findProgram('nats-server'), findProgram('initdb')];
    this.path = programs.map((program = '') => dirname(program)).join(':');
  }

  addressOf(name: string): string {
    return `${this.network}.${Object.keys(this.services).indexOf(name) + 1}`;
  }

  /** The root of a service's own files. */
  folderOf(name: string): string {
    return join(this.folder, name);
  }

  /** Starts a service after those that it depends on. Waits for its health check, or for a job to succeed. */
  up(name: string): Promise<void> {
    const starting = this.started.get(name) ?? this.start(name);
    this.started.set(name, starting);
    return starting;
  }

  /** Runs a service's health check once, and rejects if it fails. */
  async check(name: string): Promise<void> {
    const [, program = '', ...args] = this.localize(name, this.service(name).healthcheck?.test ?? []);
    // Only the image of NATS is sure to have wget.
    if (program !== 'wget') await promisify(execFile)(program, args, { env: this.environment(name) });
    else if (!(await fetch(args.at(-1) ?? '')).ok) throw new Error(`${name} is not healthy`);
  }

  /** Gives its exit status. */
  async stop(name: string): Promise<number | null | undefined> {
    const child = this.children.get(name);
    // The image of PostgreSQL names SIGINT as its stop signal.
    if (child?.kill(name === 'postgres' ? 'SIGINT' : 'SIGTERM')) await once(child, 'exit');
    return child?.exitCode;
  }

  async down(): Promise<void> {
    await Promise.allSettled(this.started.values());
    for (const name of [...this.children.keys()].reverse()) await this.stop(name);
  }

  private async start(name: string): Promise<void> {
    const { command, depends_on = {}, healthcheck } = this.service(name);
    await Promise.all(Object.keys(depends_on).map((other) => this.up(other)));
    mkdirSync(this.folderOf(name));
    const options: SpawnOptions = { cwd: this.folderOf(name), env: this.environment(name) };
    const line = this.localize(name, command);
    if (name === 'postgres') line.push(...this.prepareDatabase(options));
    else if (name === 'nats') line.push('--addr', this.addressOf(name));
    else line.unshift(...this.localize(name, JSON.parse(instruction('ENTRYPOINT')) as string[]));

    const child = spawn(line[0] ?? '', line.slice(1), options);
    this.children.set(name, child);
    for (const stream of [child.stdout, child.stderr])
      stream?.on('data', (chunk: Buffer) => (this.output += `${name}: ${chunk.toString()}`));
    await eventually(async () => {
      if (healthcheck) await this.check(name);
      else if (child.exitCode !== 0) throw new Error('it has not succeeded');
    }).catch((cause: unknown) => {
      throw new Error(`${name} did not come up:\n${this.output}`, { cause });
    });
  }

  /** What the image of PostgreSQL does on a first start. Sets the account in `options`, and gives the server's arguments. */
  private prepareDatabase(options: SpawnOptions): string[] {
    const home = this.folderOf('postgres');
    const { POSTGRES_USER: user = '', POSTGRES_PASSWORD: password = '' } = this.service('postgres').environment;
    if (process.getuid?.() === 0) {
      const [uid = 0, gid = 0] = ['-u', '-g'].map((flag) => Number(execFileSync('id', [flag, 'nobody']).toString()));
      chownSync(home, uid, gid);
      Object.assign(options, { uid, gid });
    }
    writeFileSync(join(home, 'password'), password, { mode: 0o644 });
    const quiet = { ...options, stdio: 'pipe' } as const;
    execFileSync(
      'initdb',
      ['-U', user, ...'-D data -E UTF8 -A scram-sha-256 --no-sync --pwfile=password'.split(' ')],
      quiet,
    );
    execFileSync('postgres', ['--single', '-F', '-D', 'data', 'postgres'], {
      ...quiet,
      input: `CREATE DATABASE ${user}`,
    });
    return ['-D', 'data', '-h', this.addressOf('postgres'), '-k', ''];
  }

  private service(name: string): Service {
    const service = this.services[name];
    if (!service) throw new Error(`there is no service ${name}`);
    return service;
  }

  private environment(name: string): Record<string, string> {
    const image = Object.fromEntries(
      instruction('ENV')
        .split(' ')
        .map((pair) => pair.split('=') as [string, string]),
    );
    const entries = Object.entries({ ...image, ...this.service(name).environment });
    const local = entries.map(([variable, value]) => [variable, this.localize(name, [value]).join()] as const);
    return { PATH: `${this.path}:/usr/bin:/bin`, HOME: this.folderOf(name), ...Object.fromEntries(local) };
  }

  private localize(name: string, texts: string[]): string[] {
    const hosts = new RegExp(`(?<![\\w-])(${Object.keys(this.services).join('|')})(?=:\\d)`);
    const bound = this.service(name).volumes?.filter(({ type }) => type === 'bind') ?? [];
    return texts.map(
      (text) =>
        bound.find(({ target }) => target === text)?.source ??
        text
          .replace(/^\/app\//, `${this.folder}/app/`)
          .replace(/^\/(data|models)$/, `${this.folderOf(name)}/$1`)
          .replace(/0\.0\.0\.0|127\.0\.0\.1/, this.addressOf(name))
          .replace(hosts, (host) => this.addressOf(host)),
    );
  }
}
