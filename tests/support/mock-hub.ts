import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { eventually } from './eventually';

/** A model hub on loopback, which serves the files of a model folder. */
export class MockHub {
  /** A number is the status of every answer. With `hold`, requests wait until this changes. */
  behaviour: 'serve' | 'hold' | number = 404;
  private readonly server = createServer(({ url = '' }, response) => {
    const answer = (): void => {
      if (this.behaviour === 'hold' && !response.destroyed) throw new Error('the request is still held');
      if (typeof this.behaviour === 'number') response.writeHead(this.behaviour).end();
      else createReadStream(join(this.folder, url.replace('/resolve/', '/'))).pipe(response);
    };
    eventually(answer).catch(() => response.destroy());
  });

  private constructor(private readonly folder: string) {}

  static async start(folder: string): Promise<MockHub> {
    const hub = new MockHub(folder);
    await once(hub.server.listen(0, '127.0.0.1'), 'listening');
    return hub;
  }

  get url(): string {
    return `http://127.0.0.1:${(this.server.address() as AddressInfo).port}`;
  }

  close(): void {
    this.server.close();
    this.server.closeAllConnections();
  }
}
