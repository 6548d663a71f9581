import { execFile, execFileSync } from 'node:child_process';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import { packageFile } from '@sallyport/platform/runtime';

type Environment = Record<string, string | undefined>;

const NETWORK = ['HTTPS_PROXY', 'https_proxy', 'NO_PROXY', 'no_proxy', 'NODE_EXTRA_CA_CERTS'];

/**
 * The environment of someone who has npm and its registry, and has set nothing else. A `nodedir` in this machine's
 * `.npmrc`, or what `npm run` exports from the checkout's, would hide a download that such a person meets.
 */
export function plainEnvironment(scratch: string): Environment {
  const setting = (name: string): string => execFileSync('npm', ['config', 'get', name], { encoding: 'utf8' }).trim();
  return {
    ...Object.fromEntries(['HOME', 'XDG_CACHE_HOME', ...NETWORK].map((name) => [name, process.env[name]])),
    PATH: (process.env.PATH ?? '')
      .split(delimiter)
      .filter((folder) => !folder.includes('node_modules'))
      .join(delimiter),
    TMPDIR: scratch,
    npm_config_userconfig: join(scratch, 'no-user-settings'),
    npm_config_globalconfig: join(scratch, 'no-global-settings'),
    npm_config_registry: setting('registry'),
    npm_config_cache: setting('cache'),
    // These only spare the registry.
    npm_config_prefer_offline: 'true',
    npm_config_audit: 'false',
    npm_config_update_notifier: 'false',
  };
}

/** Gives what a program printed. If it fails, the error's message holds both of its outputs. */
export async function run(program: string, args: string[], cwd: string, env: Environment): Promise<string> {
  try {
    return (await promisify(execFile)(program, args, { cwd, env, maxBuffer: 1 << 26 })).stdout;
  } catch (error) {
    const { message, stdout } = error as { message: string; stdout?: string };
    throw new Error(`${message}${stdout}`, { cause: error });
  }
}

/** Commits the working tree to a new repository, as the checkout may have changes, or no history. */
export function commitWorkingTree(repository: string): void {
  const git = (...args: string[]): string =>
    execFileSync('git', [`--git-dir=${join(repository, '.git')}`, `--work-tree=${packageFile('.')}`, ...args], {
      cwd: packageFile('.'),
      encoding: 'utf8',
    });
  execFileSync('git', ['init', '--quiet', repository]);
  git('add', '--all');
  git(...'-c user.name=test -c user.email=test@example.com -c commit.gpgsign=false commit --quiet -m test'.split(' '));
}
