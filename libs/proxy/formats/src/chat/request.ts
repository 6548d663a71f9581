import { textOf } from '@sallyport/platform/json';
import type { Texts } from '../fields';
import { Place } from '../place';
import type { AnswerOptions } from '../format';
import { isJsonObject, numberOf } from '@sallyport/platform/json';
import type { Source } from '@sallyport/contracts/proto';
import { asObject, type JsonObject, objectsIn } from '@sallyport/platform/json';
import { withinBudget } from '../budget';
import { Collector } from '../collector';
import type { Additions } from '../format';
import { collectMessage } from './messages';

/** The top-level fields of OpenAI's chat completions. */
const OPENAI_FIELDS = new Set(
  `model messages audio frequency_penalty function_call functions logit_bias logprobs max_completion_tokens max_tokens
  metadata modalities moderation n parallel_tool_calls prediction presence_penalty prompt_cache_key prompt_cache_options
  prompt_cache_retention reasoning_effort response_format safety_identifier seed service_tier stop store stream
  stream_options temperature tool_choice tools top_logprobs top_p user verbosity web_search_options`.split(/\s+/),
);

/** OpenAI's other fields count as system text. A provider's extra field could be anything, so it counts as a user's. */
const SOURCES: Record<string, Source> = {
  tools: 'tool_description',
  functions: 'tool_description',
  prediction: 'assistant',
};

/** Returns a request with only OpenAI's fields and the given ones. It shares their values with the original. */
export function knownFields(request: JsonObject, extraFields: readonly string[]): JsonObject {
  return Object.fromEntries(
    Object.entries(request).filter(([key]) => OPENAI_FIELDS.has(key) || extraFields.includes(key)),
  );
}

export function requestTexts(request: JsonObject): Texts {
  const texts = new Collector();
  const messages = Place.ROOT.member('messages');
  if (Array.isArray(request.messages))
    request.messages.forEach((message: unknown, index) => {
      if (isJsonObject(message)) collectMessage(texts, message, messages.item(index));
    });
  for (const [key, value] of Object.entries(request)) {
    if (key === 'messages' || key === 'model') continue;
    const source = OPENAI_FIELDS.has(key) ? (SOURCES[key] ?? 'system') : 'user';
    texts.value(value, Place.ROOT.member(key), { source }, key);
  }
  return texts;
}

export function answerOptionsOf({ stream, stream_options, response_format, n }: JsonObject): AnswerOptions {
  return {
    isStreamed: Boolean(stream),
    isJson: textOf(asObject(response_format).type)?.startsWith('json') ?? false,
    choices: numberOf(n),
    omitsUsage: !asObject(stream_options).include_usage,
  };
}

/** Returns a copy of a request with the organization's instructions and its token budget. */
export function withAdditions(
  request: JsonObject,
  { instructions, maxTokens, budgetField = 'max_tokens' }: Additions,
): JsonObject {
  const result = { ...request };
  if (instructions.length > 0)
    result.messages = withInstructions(objectsIn(request.messages), instructions.join('\n\n'));
  if (maxTokens === null) return result;
  const given = ['max_tokens', 'max_completion_tokens'].filter((field) => (request[field] ?? undefined) !== undefined);
  for (const field of given.length > 0 ? given : [budgetField]) result[field] = withinBudget(request[field], maxTokens);
  return result;
}

/** Many chat templates take one system message only, so the text joins the first if there is one. */
function withInstructions(messages: JsonObject[], text: string): JsonObject[] {
  const [first, ...rest] = messages;
  if (first?.role !== 'system' && first?.role !== 'developer') return [{ role: 'system', content: text }, ...messages];
  const content =
    typeof first.content === 'string'
      ? `${text}\n\n${first.content}`
      : [{ type: 'text', text }, ...objectsIn(first.content)];
  return [{ ...first, content }, ...rest];
}
