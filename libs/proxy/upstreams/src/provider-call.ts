import {
  asObject,
  isJsonObject,
  type JsonObject,
  jsonPieces,
  nestsDeeperThan,
  parseExact,
  stringifyExact,
  textOf,
} from '@sallyport/platform/json';
import { endOfTurn, giveWay, type Limits, LONG_TEXT, succeedsWithin, VERSION } from '@sallyport/platform/runtime';
import type { Target } from './catalog';
import type { Egress } from './egress';
import { eventBatches, readAll } from './events';
import { errorOf, ProviderFailure, withoutKey } from './failure';
import type { Reply } from './incoming';
import { type Api, KINDS } from './kinds';

const FIRST_CHUNK_MS = 1000;
const MAX_ERROR_BYTES = 256 * 1024;
/** Seconds or a date. Any other text could be anything, the key included. */
const RETRY_AFTER = /^(\d{1,7}(\.\d{1,3})?|\w{3}, \d\d \w{3} \d{4} [\d:]{8} GMT)$/;
/** After its last event, a provider gets this long to end its response, which keeps the connection for the next call. */
const LINGER_MS = 1000;

export interface AnswerStream {
  /** Each batch is what one read brought. It returns true if the provider said that it was done, and throws a `ProviderFailure`. */
  readonly batches: AsyncGenerator<JsonObject[], boolean>;
  /** Usage was not asked for, and is only for the record. */
  readonly hidesUsage: boolean;
  close(isFinished: boolean): void;
}

/** In the format that the client speaks. */
export type ProviderAnswer = { readonly whole: JsonObject } | { readonly stream: AnswerStream };

/** What one event of the provider's is to the client, and whether the stream ends with it. */
export type EventReader = (event: JsonObject, name: string | undefined) => { events: JsonObject[]; isLast?: boolean };

/** What to send, and how to read the answer. Its functions throw a `ProviderFailure`. */
export interface Plan {
  readonly api: Api;
  readonly body: JsonObject;
  readonly headers?: Readonly<Record<string, string>>;
  wholeOf(answer: JsonObject): JsonObject;
  /** If the client asked for a stream. */
  readonly stream?: {
    readonly read: EventReader;
    eventsOf(whole: JsonObject): JsonObject[];
    /** Whether usage that was not asked for comes with the provider's stream, and with the events of a whole answer. */
    readonly hidesUsage?: { readonly streamed: boolean; readonly whole: boolean };
  };
}

/** One request, made ready for one target. */
export class ProviderCall {
  readonly api: Api;
  private readonly url: URL;
  private readonly headers: Record<string, string>;
  private body?: Buffer;

  constructor(
    readonly target: Target,
    private readonly plan: Plan,
    private readonly limits: Limits,
  ) {
    const { provider, model } = target;
    const kind = KINDS[provider.kind];
    this.api = plan.api;
    this.url = new URL(provider.base_url ?? kind.baseUrl ?? '');
    this.url.pathname = `${kind.rootPath(this.url.pathname.replace(/\/+$/, ''), plan.api, model, this.url)}/${plan.api}`;
    this.headers = {
      'content-type': 'application/json',
      'user-agent': `sallyport/${VERSION}`,
      ...kind.headers,
      ...plan.headers,
      ...(provider.key && kind.keyHeader(provider.key)),
    };
  }

  /** Writes a long request ahead of `send`, with pauses for the other requests. */
  async writeAhead(): Promise<void> {
    const pieces: Buffer[] = [];
    // The edits have just been made, so it pauses as soon as it has read the request.
    let sincePause = LONG_TEXT;
    for (const piece of jsonPieces(this.plan.body)) {
      pieces.push(Buffer.from(piece));
      if ((sincePause += piece.length) < LONG_TEXT) continue;
      sincePause = 0;
      await giveWay();
    }
    this.body = Buffer.concat(pieces);
  }

  /** Throws a `ProviderFailure`. */
  async send(egress: Pick<Egress, 'post'>, signal: AbortSignal): Promise<ProviderAnswer> {
    const reply = await egress.post(this.url, this.headers, this.body ?? stringifyExact(this.plan.body), signal);
    await endOfTurn();
    if (reply.status < 200 || reply.status >= 300) throw await this.failureOf(reply);
    const { stream } = this.plan;
    if (stream && !/^application\/json/i.test(String(reply.headers['content-type']))) {
      const batches = await started(this.batchesOf(reply, stream.read)).catch((error: unknown) => {
        close(reply, false);
        throw error;
      });
      const hidesUsage = stream.hidesUsage?.streamed ?? false;
      return { stream: { batches, hidesUsage, close: (isFinished) => close(reply, isFinished) } };
    }
    const whole = this.plan.wholeOf(this.parsed(await readAll(reply.body, this.limits.bodyBytes)));
    // Some servers answer in one piece whatever they are asked.
    return stream ? { stream: streamOf(stream.eventsOf(whole), stream.hidesUsage?.whole ?? false) } : { whole };
  }

  private async failureOf({ status, headers, body }: Reply): Promise<ProviderFailure> {
    const text = await readAll(body, MAX_ERROR_BYTES).catch(() => '');
    const message = `the provider answered ${status}`;
    if (status < 400 || status >= 500) return new ProviderFailure(message);
    const retryAfter = RETRY_AFTER.exec(headers['retry-after']?.toString() ?? '')?.[0];
    return new ProviderFailure(message, {
      status,
      retryAfter,
      error: errorOf(status, jsonIn(text), this.target.provider.key),
    });
  }

  private parsed(text: string): JsonObject {
    const value = nestsDeeperThan(this.limits.jsonDepth, text) ? undefined : jsonIn(text);
    if (!isJsonObject(value)) throw new ProviderFailure("the provider's answer is not the JSON that was expected");
    return value;
  }

  private async *batchesOf({ body }: Reply, read: EventReader): AsyncGenerator<JsonObject[], boolean> {
    for await (const received of eventBatches(body, this.limits.bodyBytes)) {
      const batch: JsonObject[] = [];
      try {
        for (const { event, data } of received) {
          if (data.trim() === '[DONE]') return true;
          if (data.trim() === '' || (event === 'ping' && !isJsonObject(jsonIn(data)))) continue;
          const value = this.parsed(data);
          if (value.error || event === 'error' || value.type === 'error' || value.type === 'response.failed')
            throw this.failureIn(value);
          const { events, isLast } = read(value, event);
          batch.push(...events);
          if (isLast) return true;
        }
      } finally {
        // What came before the end, or before the error, still counts.
        if (batch.length > 0) yield batch;
      }
    }
    return false;
  }

  /** Of the provider's words only a code is passed on, since its message could quote what is held back. */
  private failureIn(event: JsonObject): ProviderFailure {
    const { code, type } = asObject(event.error ?? asObject(event.response).error ?? event);
    const word = /^[a-z]{1,20}(_[a-z]{1,20}){1,4}$/.exec(textOf(code) ?? textOf(type) ?? '')?.[0];
    const cause = word ? ` (${withoutKey(word, this.target.provider.key)})` : '';
    return new ProviderFailure(`the provider reported an error in the middle of its answer${cause}`);
  }
}

/** Waits a moment for the first chunk, so that a stream that fails at once can still give way to a fallback. */
async function started(batches: AnswerStream['batches']): Promise<AnswerStream['batches']> {
  const first = batches.next();
  const isEmpty = first.then(({ done, value }) => {
    if (done && !value) throw new ProviderFailure('the provider ended its answer before it had begun');
  });
  if (
    await succeedsWithin(
      FIRST_CHUNK_MS,
      isEmpty.catch(() => undefined),
    )
  )
    await isEmpty;
  async function* resumed(): AnswerStream['batches'] {
    const result = await first;
    if (result.done) return result.value;
    yield result.value;
    return yield* batches;
  }
  return resumed();
}

function streamOf(events: JsonObject[], hidesUsage: boolean): AnswerStream {
  async function* batches(): AsyncGenerator<JsonObject[], boolean> {
    yield await Promise.resolve(events);
    return true;
  }
  return { batches: batches(), hidesUsage, close: () => undefined };
}

function close({ body }: Reply, isFinished: boolean): void {
  if (isFinished) body.discard(LINGER_MS);
  else body.destroy();
}

function jsonIn(text: string): unknown {
  try {
    return parseExact(text);
  } catch {
    return undefined;
  }
}
