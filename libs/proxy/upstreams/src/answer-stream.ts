import { asObject, isJsonObject, type JsonObject, textOf } from '@sallyport/platform/json';
import { type Limits, succeedsWithin } from '@sallyport/platform/runtime';
import type { Streaming } from '@sallyport/proxy/formats';
import { jsonIn, parseAnswer } from '@sallyport/proxy/translators';
import type { Target } from './catalog';
import { asProviderFailure, ProviderFailure, withoutKey } from './failure';
import type { Body } from './incoming';
import { upstreamOf } from './upstreams';

/** How long a stream's first event is waited for before the client is answered. Until then, a fallback can take over. */
const FIRST_EVENT_MS = 1000;
/** After its last event, a provider gets this long to end its response, which keeps the connection for the next call. */
const LINGER_MS = 1000;

/** Each batch is what one read brought. It returns true if the provider said that it was done, and may throw a `ProviderFailure`. */
type Batches = AsyncGenerator<JsonObject[], boolean>;

/** A streamed answer, in the format that the client speaks. */
export interface AnswerStream {
  readonly batches: Batches;
  close(isFinished: boolean): void;
}

export async function openAnswerStream(
  body: Body,
  target: Target,
  translate: Streaming['readEvent'],
  limits: Limits,
): Promise<AnswerStream> {
  const close = (isFinished: boolean): void => (isFinished ? body.discard(LINGER_MS) : body.destroy());
  try {
    return { batches: await afterFirstEvent(batchesOf(body, target, translate, limits)), close };
  } catch (error) {
    close(false);
    throw error;
  }
}

/** Makes a stream of events that have all arrived. */
export function streamOf(events: JsonObject[]): AnswerStream {
  async function* batches(): Batches {
    yield await Promise.resolve(events);
    return true;
  }
  return { batches: batches(), close: () => undefined };
}

async function* batchesOf(body: Body, target: Target, translate: Streaming['readEvent'], limits: Limits): Batches {
  for await (const received of upstreamOf(target).decodeStream(body, limits.bodyBytes)) {
    const batch: JsonObject[] = [];
    try {
      for (const { event, data } of received) {
        if (data.trim() === '[DONE]') return true;
        if (data.trim() === '' || (event === 'ping' && !isJsonObject(jsonIn(data)))) continue;
        const value = parseAnswer(data, limits.jsonDepth);
        if (value.error || event === 'error' || value.type === 'error' || value.type === 'response.failed')
          throw failureIn(value, target);
        const { events, isLast } = translate(value, event);
        batch.push(...events);
        if (isLast) return true;
      }
    } catch (error) {
      throw asProviderFailure(error);
    } finally {
      // The events that came before the end, or before an error, still count.
      if (batch.length > 0) yield batch;
    }
  }
  return false;
}

/** Only the error's code is passed on, since its message could quote text that is being held back. */
function failureIn(event: JsonObject, { provider }: Target): ProviderFailure {
  const { code, type } = asObject(event.error ?? asObject(event.response).error ?? event);
  const word = /^[a-z]{1,20}(_[a-z]{1,20}){1,4}$/.exec(textOf(code) ?? textOf(type) ?? '')?.[0];
  const cause = word ? ` (${withoutKey(word, provider.key)})` : '';
  return new ProviderFailure(`the provider reported an error in the middle of its answer${cause}`);
}

/** Throws if a stream fails, or ends, before its first event. A slow stream is returned without waiting for that. */
async function afterFirstEvent(batches: Batches): Promise<Batches> {
  const first = batches.next();
  const begun = first.then(({ done, value }) => {
    if (done && !value) throw new ProviderFailure('the provider ended its answer before it had begun');
  });
  const hasSettled = await succeedsWithin(FIRST_EVENT_MS, Promise.allSettled([begun]));
  if (hasSettled) await begun;
  async function* resumed(): Batches {
    const result = await first;
    if (result.done) return result.value;
    yield result.value;
    return yield* batches;
  }
  return resumed();
}
