import type { FileHandle } from 'node:fs/promises';
import type { PinnedFile } from '@sallyport/ml/catalog';
import { causeOf } from '@sallyport/platform/runtime';
import { type Dispatcher, EnvHttpProxyAgent, interceptors, request } from 'undici';

/** A mirror may fetch a whole file from upstream before it sends any headers. */
const TIMEOUTS = { connectTimeout: 10_000, headersTimeout: 300_000, bodyTimeout: 120_000 };

/** The hub will not continue from where the download stopped, so it must start again. */
const RANGE_REFUSED = 416;

export interface Source {
  /** The base URL of a hub. */
  readonly hub: string;
  /** The default comes from `HTTPS_PROXY` and the related variables. */
  readonly proxy?: string;
  readonly signal?: AbortSignal;
}

/** A failure that may not happen again on another try. */
export class TemporaryFailure extends Error {
  constructor(
    message: string,
    /** How long the hub asked us to wait, by `Retry-After`. */
    readonly retryAfterMs = 0,
  ) {
    super(message);
  }
}

/**
 * Appends to `partial` the part of a file that it lacks. What has arrived is kept if the download breaks off.
 * `onProgress` gets the number of bytes in `partial`.
 */
export async function downloadRest(
  file: PinnedFile,
  partial: FileHandle,
  { hub, proxy, signal }: Source,
  onProgress: (bytes: number) => void,
): Promise<void> {
  let { size } = await partial.stat();
  if (size >= file.bytes) return;
  const agent = new EnvHttpProxyAgent({ ...TIMEOUTS, ...(proxy && { httpProxy: proxy, httpsProxy: proxy }) });
  try {
    const response = await request(`${hub}/${file.repository}/resolve/${file.revision}/${file.path}`, {
      dispatcher: agent.compose(interceptors.redirect({ maxRedirections: 5 })),
      headers: size > 0 ? { range: `bytes=${size}-` } : {},
      signal,
    }).catch((error: unknown) => {
      throw new TemporaryFailure(causeOf(error));
    });
    const { statusCode, body } = response;
    if (statusCode !== 200 && statusCode !== 206) {
      await body.dump();
      if (statusCode === RANGE_REFUSED) await partial.truncate(0);
      throw failureOf(response);
    }
    // A hub that does not serve ranges sends the whole file.
    if (statusCode === 200) await partial.truncate((size = 0));
    for await (const chunk of chunksOf(body)) {
      await partial.appendFile(chunk);
      onProgress((size += chunk.length));
      if (size > file.bytes) return;
    }
    if (size < file.bytes) throw new TemporaryFailure('the download broke off before the end of the file');
  } finally {
    await agent.destroy();
  }
}

async function* chunksOf(body: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  try {
    yield* body;
  } catch (error) {
    throw new TemporaryFailure(`the download broke off: ${causeOf(error)}`);
  }
}

function failureOf({ statusCode, headers }: Dispatcher.ResponseData): Error {
  const message = `the hub answered ${statusCode}`;
  if (statusCode !== 429 && statusCode !== RANGE_REFUSED && statusCode < 500) return new Error(message);
  // The header holds either a number of seconds or a date.
  const retryAfter = String(headers['retry-after'] ?? '').trim();
  const ms = /^\d+$/.test(retryAfter) ? Number(retryAfter) * 1000 : Date.parse(retryAfter) - Date.now();
  return ms > 0
    ? new TemporaryFailure(`${message}, and asks for a wait of ${Math.ceil(ms / 1000)} s`, ms)
    : new TemporaryFailure(message);
}
