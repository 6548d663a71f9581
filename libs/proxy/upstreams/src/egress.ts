import { pipeline, Readable, type Transform } from 'node:stream';
import { createBrotliDecompress, createUnzip } from 'node:zlib';
import { objectionToHost } from '@sallyport/platform/egress-guard';
import { errorCode, type Settings } from '@sallyport/platform/runtime';
import { LRUCache } from 'lru-cache';
import { Agent, type Dispatcher } from 'undici';
import { ProviderFailure } from './failure';
import { guardedLookup } from './guarded-lookup';
import { type Body, Incoming, type Reply } from './incoming';
import { tunnelingAgent } from './tunnel';

const DECODERS = new Map<string, () => Transform>([
  ['gzip', createUnzip],
  ['x-gzip', createUnzip],
  ['deflate', createUnzip],
  ['br', createBrotliDecompress],
]);

const CAUSES: Record<string, string> = {
  UND_ERR_CONNECT_TIMEOUT: 'the provider did not accept a connection in time',
  UND_ERR_HEADERS_TIMEOUT: 'the provider did not start to answer in time',
  UND_ERR_BODY_TIMEOUT: 'the provider fell silent in the middle of its answer',
  UND_ERR_SOCKET: 'the provider closed the connection',
};

/** A library's message may name addresses inside the network, so only its code is passed on. */
export function asFailure(error: unknown): ProviderFailure {
  if (error instanceof ProviderFailure) return error;
  const code = errorCode(error) ?? 'unknown cause';
  return new ProviderFailure(CAUSES[code] ?? `the connection to the provider failed (${code})`);
}

function decoded(reply: Reply): Reply {
  const { headers, body } = reply;
  const decoder = DECODERS.get(String(headers['content-encoding']).trim().toLowerCase())?.();
  if (!decoder) return reply;
  // Its reader sees any error. One that comes after the reader has left is of no use.
  decoder.on('error', () => undefined);
  pipeline(Readable.from(body, { objectMode: false }), decoder, (error) => error && body.destroy());
  const plain: Body = {
    [Symbol.asyncIterator]: () => decoder.iterator({ destroyOnReturn: false }) as AsyncIterator<Buffer>,
    destroy: () => void decoder.destroy(),
    discard(ms) {
      body.discard(ms);
      decoder.resume();
    },
  };
  return { ...reply, body: plain };
}

/** Makes every outbound call, on pooled connections, through the address guard or the outbound proxy. Redirects are not followed. */
export class Egress {
  private readonly dispatcher: Dispatcher;
  private readonly objections = new LRUCache<string, string>({
    max: 1000,
    memoMethod: (hostname) => objectionToHost(hostname, this.settings.privateEgress) ?? '',
  });

  constructor(private readonly settings: Pick<Settings, 'privateEgress' | 'egressProxy' | 'providerTimeouts'>) {
    const { privateEgress, egressProxy, providerTimeouts } = settings;
    const timeout = providerTimeouts.connectMs;
    this.dispatcher = egressProxy
      ? tunnelingAgent(egressProxy, timeout)
      : new Agent({ autoSelectFamily: true, connect: { timeout, lookup: guardedLookup(privateEgress) } });
  }

  /** The reply's body is decompressed. */
  async post(
    url: URL,
    headers: Record<string, string>,
    body: string | Uint8Array,
    signal: AbortSignal,
  ): Promise<Reply> {
    const { providerTimeouts } = this.settings;
    const { hostname, origin, pathname, search } = url;
    // An address in the URL is never looked up.
    const objection = this.objections.memo(hostname);
    if (objection) throw new ProviderFailure(`the provider's address ${objection}`);
    const { firstByteMs: headersTimeout, idleMs: bodyTimeout } = providerTimeouts;
    const request = { origin, path: pathname + search, method: 'POST', headers, body, headersTimeout, bodyTimeout };
    try {
      return decoded(
        await new Promise((resolve, reject) =>
          this.dispatcher.dispatch(request, new Incoming(signal, resolve, reject)),
        ),
      );
    } catch (error) {
      throw asFailure(error);
    }
  }

  close(): Promise<void> {
    return this.dispatcher.destroy();
  }
}
