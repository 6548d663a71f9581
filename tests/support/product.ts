import { type ChildProcess, spawn } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { newApiKey } from '@sallyport/platform/crypto';
import { packageFile } from '@sallyport/platform/runtime';
import { copyEmptyDatabase, HAS_HEAD_START } from './head-start';

export type Mode = 'serve' | 'mesh';

export interface ProductOptions {
  readonly mode: Mode;
  readonly gateways?: number;
  /** What to run in place of the checkout's build. */
  readonly command?: readonly [string, ...string[]];
  /** Takes none of the short cuts in `head-start.ts`. Nor does a `command`. */
  readonly fromScratch?: boolean;
  /** An undefined value unsets a default. */
  readonly env?: Record<string, string | undefined>;
}

export const COMMAND = packageFile('dist/sallyport.js');

function hasHeadStart({ command, fromScratch }: ProductOptions): boolean {
  return HAS_HEAD_START && !command && !fromScratch;
}

/** The built product, run as a user runs it, on loopback ports and a scratch data folder. */
export class Product {
  readonly operatorKey = newApiKey();
  readonly folder = mkdtempSync(join(tmpdir(), 'sallyport-test-'));
  readonly dataDir = join(this.folder, 'data');
  /** All that it has printed. */
  output = '';
  grpcAddress = '';
  private child?: ChildProcess;

  constructor(
    private readonly options: ProductOptions,
    readonly port: number,
  ) {}

  get urls(): string[] {
    return Array.from({ length: this.options.gateways ?? 1 }, (_, offset) => `http://127.0.0.1:${this.port + offset}`);
  }

  get url(): string {
    return `http://127.0.0.1:${this.port}`;
  }

  /** The command's own process, and in the mesh its members, by name. */
  get processes(): Record<string, number> {
    const members = this.options.mode === 'mesh' ? readFileSync(join(this.dataDir, 'mesh.json'), 'utf8') : '{}';
    return { ...(this.child?.pid && { main: this.child.pid }), ...(JSON.parse(members) as Record<string, number>) };
  }

  /** Rejects, with what the command printed, if it ends before it is ready. */
  start(env: ProductOptions['env'] = {}): Promise<void> {
    const { mode, gateways = 1, command: [program, ...args] = [process.execPath, COMMAND] } = this.options;
    const child = spawn(program, [...args, mode, ...(mode === 'mesh' ? ['--gateways', String(gateways)] : [])], {
      stdio: ['ignore', 'pipe', 'pipe'],
      env: {
        PATH: process.env.PATH,
        SALLYPORT_PORT: String(this.port),
        SALLYPORT_GRPC_PORT: '0',
        SALLYPORT_MODELS: 'off',
        SALLYPORT_DATA_DIR: this.dataDir,
        SALLYPORT_ADMIN_KEY: this.operatorKey,
        ...this.options.env,
        ...env,
      },
    });
    this.child = child;
    const from = this.output.length;
    return new Promise((resolve, reject) => {
      const gather = (chunk: string): void => {
        this.output += chunk;
        const address = /gRPC {2}(\S+)[^]*curl .*\n/.exec(this.output.slice(from))?.[1];
        if (address === undefined) return;
        this.grpcAddress = address;
        resolve();
      };
      for (const stream of [child.stdout, child.stderr]) stream.setEncoding('utf8').on('data', gather);
      child.on('close', () => reject(new Error(this.output.slice(from).trim())));
    });
  }

  /** Signals the command and waits for it to end. Gives its exit status. */
  async end(signal: NodeJS.Signals = 'SIGTERM'): Promise<number | null> {
    const { child } = this;
    if (child && child.exitCode === null && child.signalCode === null) {
      child.kill(signal);
      await once(child, 'close');
    }
    return child?.exitCode ?? null;
  }

  /** Ends it, and removes its data. */
  async stop(): Promise<void> {
    await this.end();
    rmSync(this.folder, { recursive: true, force: true });
  }
}

function isFree(port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const server = createServer().once('error', () => resolve(false));
    server.listen(port, '127.0.0.1', () => server.close(() => resolve(true)));
  });
}

/** The first of `count` free ports in a row. */
export async function freePorts(count = 1): Promise<number> {
  for (;;) {
    const first = randomInt(20_000, 32_000);
    const free = await Promise.all(Array.from({ length: count }, (_, offset) => isFree(first + offset)));
    if (free.every(Boolean)) return first;
  }
}

export async function startProduct(options: ProductOptions): Promise<Product> {
  const product = new Product(options, await freePorts(options.gateways));
  try {
    if (options.mode === 'serve' && hasHeadStart(options)) await copyEmptyDatabase(product.dataDir);
    await product.start();
  } catch (error) {
    await product.stop();
    throw error;
  }
  return product;
}
