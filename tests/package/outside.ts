import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';

/** Stands for every host but the npm registry. It notes each request, and has nothing to give. */
export class Outside {
  readonly requests: string[] = [];

  private readonly server = createServer(({ url = '' }, response) => {
    this.requests.push(url);
    response.writeHead(404).end();
  }).on('connect', ({ url = '' }, socket) => {
    this.requests.push(url);
    socket.destroy();
  });

  /** Gives the variables that send here what the dependencies' install scripts would download. */
  async listen(): Promise<Record<string, string>> {
    await once(this.server.listen(0, '127.0.0.1'), 'listening');
    const url = `http://127.0.0.1:${(this.server.address() as AddressInfo).port}`;
    return {
      RE2_DOWNLOAD_MIRROR: `${url}/re2`,
      NODEJS_ORG_MIRROR: `${url}/node`,
      PRISMA_ENGINES_MIRROR: `${url}/prisma`,
      // ONNX Runtime's has no mirror.
      GLOBAL_AGENT_HTTPS_PROXY: url,
    };
  }

  close(): void {
    this.server.close().closeAllConnections();
  }
}
