import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { packageFile } from '@sallyport/runtime';
import { stageForNode24 } from '../support/node24';

const DEBIAN_POSTGRES = '/usr/lib/postgresql';

/** What the Dockerfile would build, as a folder. */
export interface Image {
  /** The image's /app. */
  readonly tree: string;
  readonly entrypoint: string[];
  /** It has the image's Node, and this machine's NATS and PostgreSQL in place of their images. */
  readonly path: string;
}

export function stageImage(parent: string): Image {
  const versions = existsSync(DEBIAN_POSTGRES) ? readdirSync(DEBIAN_POSTGRES).sort().reverse() : [];
  const folders = [
    ...versions.map((version) => join(DEBIAN_POSTGRES, version, 'bin')),
    ...(process.env.PATH ?? '').split(delimiter),
    '/usr/sbin',
  ];
  if (!['nats-server', 'initdb'].every((program) => folders.some((folder) => existsSync(join(folder, program)))))
    throw new Error('this needs: sudo apt-get install postgresql nats-server');

  const tree = join(parent, 'app');
  const node = stageForNode24(tree);
  const [, entrypoint = ''] = /^ENTRYPOINT (.*)/m.exec(readFileSync(packageFile('deploy/Dockerfile'), 'utf8')) ?? [];
  return { tree, entrypoint: JSON.parse(entrypoint) as string[], path: [dirname(node), ...folders].join(delimiter) };
}
