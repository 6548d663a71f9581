import type { Texts } from '../fields';
import { Place } from '../place';
import type { ToolCall } from '../stream-steps';
import type { Usage } from '@sallyport/contracts/proto';
import {
  asObject,
  isJsonObject,
  type JsonObject,
  numberOf,
  objectsIn,
  stringifyExact,
  textOf,
} from '@sallyport/platform/json';
import { Collector, type MemberHandler } from '../collector';
import { collectMessage } from './messages';

/** The provider's bookkeeping, which the model does not write. */
export const BOOKKEEPING = new Set(['id', 'model', 'system_fingerprint', 'usage', 'obfuscation']);
/** These spell the text out again, token by token. */
const TOKEN_FIELDS = ['logprobs', 'token_ids', 'prompt_logprobs', 'prompt_token_ids'];

/** The text of a completion, or of a chunk. */
export function responseTexts(response: JsonObject, contentIsJson = false): Texts {
  const texts = new Collector();
  const special: MemberHandler = (holder, key, place) => {
    const value = holder[key];
    if ((holder === response && BOOKKEEPING.has(key)) || TOKEN_FIELDS.includes(key)) return true;
    if ((key !== 'message' && key !== 'delta') || !isJsonObject(value)) return false;
    collectMessage(texts, value, place, { isResponse: true, contentIsJson });
    return true;
  };
  texts.members(response, Place.ROOT, { source: 'assistant', special });
  return texts.withoutFiles();
}

export function dropTokens(response: JsonObject): void {
  for (const holder of [response, ...objectsIn(response.choices)]) {
    for (const field of TOKEN_FIELDS) if (holder[field]) holder[field] = null;
  }
}

export function usageOf({ usage }: JsonObject): Usage | undefined {
  if (!isJsonObject(usage)) return undefined;
  return {
    prompt_tokens: numberOf(usage.prompt_tokens),
    completion_tokens: numberOf(usage.completion_tokens),
    total_tokens: numberOf(usage.total_tokens),
    cached_tokens: numberOf(asObject(usage.prompt_tokens_details).cached_tokens),
  };
}

/** The calls in a completion, or in a chunk that has them whole. */
export function toolCallsOf(response: JsonObject): ToolCall[] {
  return objectsIn(response.choices).flatMap((choice) => {
    const { tool_calls, function_call } = asObject(choice.message ?? choice.delta);
    const calls = [
      ...objectsIn(tool_calls).flatMap((call) => objectsIn([call.function, call.custom])),
      ...objectsIn([function_call]),
    ];
    return calls.map(({ name, arguments: args, input }) => ({
      name: textOf(name) ?? '',
      args: textOf(args) ?? stringifyExact(args ?? (input === undefined ? {} : { input })),
    }));
  });
}

/** The answer to a request that policy cancelled. */
export function cancelledCompletion(id: string, model: string, choices = 1): JsonObject {
  return {
    id,
    object: 'chat.completion',
    created: Math.floor(Date.now() / 1000),
    model,
    choices: Array.from({ length: choices }, (_, index) => ({
      index,
      message: { role: 'assistant', content: '' },
      finish_reason: 'content_filter',
    })),
    usage: { prompt_tokens: 0, completion_tokens: 0, total_tokens: 0 },
  };
}
