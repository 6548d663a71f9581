import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { StartupError } from '@sallyport/platform/runtime';

const DEBIAN_POSTGRES = '/usr/lib/postgresql';

function pathFolders(): string[] {
  return (process.env.PATH ?? '').split(delimiter).filter(Boolean);
}

export function findNats(): string {
  // Debian installs it in /usr/sbin, which is only on root's PATH.
  const found = [...pathFolders(), '/usr/sbin']
    .map((folder) => join(folder, 'nats-server'))
    .find((path) => existsSync(path));
  if (!found)
    throw new StartupError('nats-server is not installed: run "sudo apt-get install nats-server", or set NATS_URL');
  return found;
}

/** The folder of PostgreSQL's programs. Data can be opened only by the major version that made it, so that one comes first. */
export function findPostgres(major: string | undefined): string {
  const versions = existsSync(DEBIAN_POSTGRES)
    ? readdirSync(DEBIAN_POSTGRES).sort((a, b) => Number(b) - Number(a))
    : [];
  const debian = (version: string): string => join(DEBIAN_POSTGRES, version, 'bin');
  const folders = [...(major ? [debian(major)] : []), ...pathFolders(), ...versions.map(debian)];
  const found = folders.find((folder) => ['initdb', 'postgres'].every((name) => existsSync(join(folder, name))));
  if (!found)
    throw new StartupError('PostgreSQL is not installed: run "sudo apt-get install postgresql", or set DATABASE_URL');
  return dirname(realpathSync(join(found, 'postgres')));
}
