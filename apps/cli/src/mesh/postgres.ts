import { type SpawnOptions, spawnSync } from 'node:child_process';
import { chownSync, existsSync, openSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { StartupError } from '@sallyport/platform/runtime';
import { Client } from 'pg';
import type { DataFolder } from '../host/data-folder';
import { LOOPBACK } from '../host/ports';
import type { Member } from './supervisor';

const USER = 'sallyport';

export function storedMajorVersion(data: DataFolder): string | undefined {
  const file = data.file('postgres/data/PG_VERSION');
  return existsSync(file) ? readFileSync(file, 'utf8').trim() : undefined;
}

/** A PostgreSQL server of the mesh's own, on loopback and behind a password. It is made on the first start. */
export function postgresMember(programs: string, data: DataFolder, port: number): Member & { url: string } {
  const home = data.folder('postgres');
  const password = data.secret('postgres.password');
  const log = data.file('postgres.log');
  const output = openSync(log, 'w', 0o600);
  const account = process.getuid?.() === 0 ? unprivilegedAccount() : undefined;
  if (account) chownSync(home, account.uid, account.gid);
  // Another account cannot traverse root's private folders, so it reaches its own through an inherited file descriptor.
  const serverHome = account ? '/proc/self/fd/3' : home;
  const options: SpawnOptions = {
    ...account,
    cwd: '/',
    env: { LC_ALL: 'C' },
    stdio: ['ignore', output, output, openSync(home, 'r')],
  };

  if (!existsSync(join(home, 'data'))) {
    // Made under another name, so that a first start that is killed leaves nothing half made.
    rmSync(join(home, 'draft'), { recursive: true, force: true });
    writeFileSync(join(home, 'password'), password);
    const args = [
      '-D',
      `${serverHome}/draft`,
      '-U',
      USER,
      '-E',
      'UTF8',
      '--no-locale',
      '-A',
      'scram-sha-256',
      `--pwfile=${serverHome}/password`,
    ];
    const { status } = spawnSync(join(programs, 'initdb'), args, options);
    rmSync(join(home, 'password'));
    if (status !== 0) throw new StartupError(`initdb failed; see ${log}`);
    renameSync(join(home, 'draft'), join(home, 'data'));
  }

  const url = `postgres://${USER}:${password}@${LOOPBACK}:${port}/postgres?sslmode=disable`;
  // A failed statement would be logged with its values.
  const settings = [
    'unix_socket_directories=',
    'max_connections=600',
    'log_min_error_statement=panic',
    'log_error_verbosity=terse',
    'log_checkpoints=off',
  ];
  return {
    name: 'postgres',
    url,
    log,
    command: join(programs, 'postgres'),
    args: [
      '-D',
      `${serverHome}/data`,
      '-h',
      LOOPBACK,
      '-p',
      String(port),
      ...settings.flatMap((setting) => ['-c', setting]),
    ],
    options,
    prepare: () => dropStaleLock(join(home, 'data', 'postmaster.pid')),
    isReady: () => accepts(url),
  };
}

/** PostgreSQL refuses to run as root. */
function unprivilegedAccount(): { uid: number; gid: number } {
  for (const name of ['postgres', 'nobody']) {
    const [uid, gid] = ['-u', '-g'].map((flag) =>
      parseInt(spawnSync('id', [flag, name], { encoding: 'utf8' }).stdout, 10),
    );
    if (uid && gid) return { uid, gid };
  }
  throw new StartupError(
    'PostgreSQL cannot run as root, and there is no "postgres" or "nobody" account; set DATABASE_URL',
  );
}

/**
 * PostgreSQL mistakes a killed but unreaped server (common in containers) for a live one. Writing our own process id
 * into its lock file makes it treat the lock as stale, while it still checks that none of the old workers is left.
 */
function dropStaleLock(file: string): void {
  if (!existsSync(file)) return;
  const lock = readFileSync(file, 'utf8');
  const state = `/proc/${parseInt(lock, 10)}/stat`;
  if (existsSync(state) && /\) Z /.test(readFileSync(state, 'utf8')))
    writeFileSync(file, lock.replace(/^\d+/, String(process.pid)));
}

async function accepts(url: string): Promise<boolean> {
  const client = new Client({ connectionString: url, connectionTimeoutMillis: 2000 });
  client.on('error', () => undefined);
  try {
    await client.connect();
    await client.end();
    return true;
  } catch {
    return false;
  }
}
