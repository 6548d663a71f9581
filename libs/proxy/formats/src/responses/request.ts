import type { Texts } from '../fields';
import type { AnswerOptions } from '../format';
import { echoesOf } from './echoes';
import { asObject, isJsonObject, type JsonObject, textOf } from '@sallyport/platform/json';
import { withinBudget } from '../budget';
import { Collector, type MemberHandler } from '../collector';
import type { Additions } from '../format';
import { collectItem, collectTools, partsReader } from './items';

/** These fields count as system text. Any other, such as a prompt's variables, counts as a user's. */
const SETTINGS = new Set(
  `instructions context_management include metadata moderation prompt_cache_key prompt_cache_options prompt_cache_retention
  reasoning safety_identifier service_tier stream_options text tool_choice truncation user`.split(/\s+/),
);
/** These name text that the provider keeps. */
const STORED = { previous_response_id: 'stored history', conversation: 'stored history', prompt: 'stored prompt' };
const IDS = /^(previous_response_id|conversation(\.id)?|prompt\.id)$/;

export function requestTexts(request: JsonObject): Texts {
  const texts = new Collector();
  const inParts = partsReader(texts, {});
  const special: MemberHandler = (holder, key, place, options) => {
    const value = holder[key];
    if (typeof value === 'string' && IDS.test(place.label)) return true;
    if (holder !== request) return inParts(holder, key, place, options);
    if (key === 'tools') return collectTools(texts, value, place, 'tool_description');
    if (key !== 'input' || !Array.isArray(value)) return false;
    value.forEach((item: unknown, index) => {
      if (isJsonObject(item)) collectItem(texts, item, place.item(index), { isRemovable: true });
      else texts.value(item, place.item(index), options);
    });
    return true;
  };
  texts.request(request, (key) => (SETTINGS.has(key) ? 'system' : 'user'), special);
  for (const [key, what] of Object.entries(STORED)) if (request[key]) texts.skip(key, what);
  return texts;
}

export function answerOptionsOf(request: JsonObject): AnswerOptions {
  const isJson = textOf(asObject(asObject(request.text).format).type)?.startsWith('json') ?? false;
  return { isStreamed: Boolean(request.stream), isJson, echoes: echoesOf(request) };
}

export function withAdditions(request: JsonObject, { instructions, maxTokens }: Additions): JsonObject {
  const own = textOf(request.instructions);
  return {
    ...request,
    ...(instructions.length > 0 && { instructions: [...instructions, ...(own ? [own] : [])].join('\n\n') }),
    ...(maxTokens !== null && { max_output_tokens: withinBudget(request.max_output_tokens, maxTokens) }),
  };
}
