import { readFileSync, realpathSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { packageFile } from '@sallyport/platform/runtime';
import { stageForNode24 } from '../support/node24';
import { findProgram } from '../support/programs';

/** What the Dockerfile would build, as a folder. */
export interface Image {
  /** The image's /app. */
  readonly tree: string;
  readonly entrypoint: string[];
  /** It has the image's Node, and this machine's NATS and PostgreSQL in place of their images. */
  readonly path: string;
}

export function stageImage(parent: string): Image {
  const servers = ['initdb', 'nats-server'].map((name) => {
    const program = findProgram(name);
    if (!program) throw new Error('this needs: sudo apt-get install postgresql nats-server');
    return dirname(realpathSync(program));
  });
  const tree = join(parent, 'app');
  const node = stageForNode24(tree);
  const [, entrypoint = ''] = /^ENTRYPOINT (.*)/m.exec(readFileSync(packageFile('deploy/Dockerfile'), 'utf8')) ?? [];
  return {
    tree,
    entrypoint: JSON.parse(entrypoint) as string[],
    path: [dirname(node), ...servers, process.env.PATH].join(delimiter),
  };
}
