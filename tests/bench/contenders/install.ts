// Other projects' programs, installed at fixed versions outside the checkout.
import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { CACHE } from '../../support/conda-folder';

export const VERSIONS = { portkey: '1.15.2', litellm: '1.108.22', presidio: '2.2.366' };

/** With later versions of these, Portkey's streams fail. */
const HONO = { '@hono/node-server': '1.13.5', '@hono/node-ws': '1.2.0', hono: '4.9.7' };

interface Recipe {
  readonly files?: Record<string, string>;
  /** Run in the peer's folder. */
  readonly commands: readonly (readonly [string, ...string[]])[];
}

function fromPyPi(...packages: string[]): Recipe {
  return {
    commands: [
      ['python3', '-m', 'venv', '.'],
      ['bin/pip', 'install', '--quiet', '--no-compile', ...packages],
    ],
  };
}

const RECIPES = {
  portkey: {
    files: {
      'package.json': JSON.stringify({ dependencies: { '@portkey-ai/gateway': VERSIONS.portkey }, overrides: HONO }),
    },
    commands: [['npm', 'install', '--prefix', '.', '--ignore-scripts', '--no-audit', '--no-fund']],
  },
  litellm: fromPyPi(`litellm[proxy]==${VERSIONS.litellm}`),
  presidio: fromPyPi(`presidio-analyzer==${VERSIONS.presidio}`, 'spacy==3.8.21', 'tldextract==5.4.0'),
  // Presidio's default model, which its makers do not put on PyPI.
  'spacy-model': {
    commands: [
      [
        'micromamba',
        ...'create --quiet --yes --prefix ./model --override-channels --channel conda-forge --no-deps'.split(' '),
        'spacy-model-en_core_web_lg=3.8.0',
      ],
    ],
  },
} satisfies Record<string, Recipe>;

/** A peer that cannot be installed. It is reported as missing, and the run goes on. */
export class Unavailable extends Error {}

/** Gives the peer's folder, after installing it there if that has not been done in this way before. */
export async function installed(peer: keyof typeof RECIPES, signal: AbortSignal): Promise<string> {
  const recipe: Recipe = RECIPES[peer];
  const folder = join(CACHE, 'peers', peer);
  const stamp = join(folder, 'recipe.json');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === JSON.stringify(recipe)) return folder;

  console.error(`  Installing ${peer} into ${folder}...`);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  for (const [name, text] of Object.entries(recipe.files ?? {})) writeFileSync(join(folder, name), text);
  for (const [command, ...args] of recipe.commands) {
    await promisify(execFile)(command, args, { cwd: folder, signal }).catch(
      ({ code, stderr }: { code?: unknown; stderr?: string }) => {
        signal.throwIfAborted();
        const lastLine = stderr?.trim().split('\n').at(-1);
        throw new Unavailable(code === 'ENOENT' ? `${command} is not installed` : `${command} failed: ${lastLine}`);
      },
    );
  }
  writeFileSync(stamp, JSON.stringify(recipe));
  return folder;
}

/** Gives the error in place of a peer that cannot be installed. */
export function orUnavailable<Started>(starting: Promise<Started>): Promise<Started | Unavailable> {
  return starting.catch((error: unknown) => {
    if (error instanceof Unavailable) return error;
    throw error;
  });
}
