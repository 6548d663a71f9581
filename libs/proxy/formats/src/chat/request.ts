import type { Source } from '@sallyport/contracts/proto';
import { asObject, type JsonObject, objectsIn } from '@sallyport/platform/json';
import type { Texts } from '@sallyport/proxy/stream-redaction';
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

/** The rest is the application's own wording, as system text is. A provider's extra field could be anything, so it is a user's. */
const SOURCES: Record<string, Source> = {
  tools: 'tool_description',
  functions: 'tool_description',
  prediction: 'assistant',
};

/** A request with only the fields that some provider will be sent. It shares their values with the original. */
export function knownFields(request: JsonObject, extraFields: readonly string[]): JsonObject {
  return Object.fromEntries(
    Object.entries(request).filter(([key]) => OPENAI_FIELDS.has(key) || extraFields.includes(key)),
  );
}

export function requestTexts(request: JsonObject): Texts {
  const texts = new Collector();
  objectsIn(request.messages).forEach((message, index) => collectMessage(texts, message, `messages[${index}]`));
  for (const key of Object.keys(request)) {
    if (key === 'messages' || key === 'model') continue;
    texts.value(request, key, key, { source: OPENAI_FIELDS.has(key) ? (SOURCES[key] ?? 'system') : 'user' });
  }
  return texts;
}

export function wantsJson(request: JsonObject): boolean {
  return String(asObject(request.response_format).type).startsWith('json');
}

interface ChatAdditions extends Additions {
  /** The field that carries the budget when the request sets no limit of its own. */
  readonly budgetField: 'max_tokens' | 'max_completion_tokens';
}

/** A copy of a request with the organization's instructions and its token budget. */
export function withAdditions(
  request: JsonObject,
  { instructions, maxTokens, budgetField }: ChatAdditions,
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
