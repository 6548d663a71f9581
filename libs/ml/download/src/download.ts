import { createHash } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import type { PinnedFile } from '@sallyport/ml/catalog';
import { causeOf } from '@sallyport/platform/runtime';
import { EnvHttpProxyAgent, interceptors, request } from 'undici';

const TIMEOUTS = { connectTimeout: 10_000, headersTimeout: 300_000, bodyTimeout: 120_000 };

export interface Source {
  /** The base URL of a hub. */
  readonly hub: string;
  /** The default is that of `HTTPS_PROXY` and its like. */
  readonly proxy?: string;
  readonly signal?: AbortSignal;
}

/** A failure that another try may mend. */
export class Interrupted extends Error {}

/** Writes a file to `path`, and throws unless it is the one that was pinned. `onProgress` gets the bytes so far. */
export async function download(
  file: PinnedFile,
  path: string,
  source: Source,
  onProgress: (bytes: number) => void,
): Promise<void> {
  const { hub, proxy, signal } = source;
  const agent = new EnvHttpProxyAgent({ ...TIMEOUTS, ...(proxy && { httpProxy: proxy, httpsProxy: proxy }) });
  try {
    const dispatcher = agent.compose(interceptors.redirect({ maxRedirections: 5 }));
    const { statusCode, body } = await request(`${hub}/${file.repository}/resolve/${file.revision}/${file.path}`, {
      dispatcher,
      signal,
    });
    if (statusCode !== 200) {
      await body.dump();
      throw new (statusCode >= 500 ? Interrupted : Error)(`the hub answered ${statusCode}`);
    }
    const hash = createHash('sha256');
    async function* checked(): AsyncGenerator<Buffer> {
      let received = 0;
      try {
        for await (const chunk of body as AsyncIterable<Buffer>) {
          received += chunk.length;
          if (received > file.bytes) throw new Error('it is longer than it should be');
          hash.update(chunk);
          onProgress(received);
          yield chunk;
        }
      } catch (error) {
        throw new Interrupted(`the download broke off: ${causeOf(error)}`, { cause: error });
      }
    }
    await pipeline(checked, createWriteStream(path));
    if (hash.digest('hex') !== file.sha256) throw new Interrupted('what arrived has the wrong SHA-256');
  } finally {
    await agent.destroy();
  }
}
