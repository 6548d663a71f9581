import { openSync } from 'node:fs';
import { natsOptions, prepareNats } from '@sallyport/platform/bus';
import type { DataFolder } from '../host/data-folder';
import { LOOPBACK } from '../host/ports';
import type { Member } from './supervisor';

/** A NATS server of the mesh's own. Its token goes in a private file, since anyone can read a command line. */
export function natsMember(command: string, data: DataFolder, port: number, token: string): Member & { url: string } {
  const url = `nats://${LOOPBACK}:${port}`;
  const config = data.write('nats.conf', `authorization { token: ${JSON.stringify(token)} }\n`);
  const log = data.file('nats.log');
  const output = openSync(log, 'w', 0o600);
  return {
    name: 'nats',
    url,
    log,
    command,
    args: [
      '--config',
      config,
      '--addr',
      LOOPBACK,
      '--port',
      String(port),
      '--jetstream',
      '--store_dir',
      data.folder('nats'),
    ],
    options: { env: {}, stdio: ['ignore', output, output] },
    isReady: () =>
      prepareNats(natsOptions(url, token)).then(
        () => true,
        () => false,
      ),
  };
}
