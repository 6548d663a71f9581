import { asObject, isJsonObject, type JsonObject, textOf } from '@sallyport/platform/json';
import type { Texts } from '@sallyport/proxy/stream-redaction';
import { withinBudget } from '../budget';
import { Collector, type Reading } from '../collector';
import type { Additions } from '../format';
import { collectItem, collectTools, partsReader } from './items';

/** The application's own wording. A field that is not known could be anything, so it is a user's, as a prompt's variables are. */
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
  const special: Reading['special'] = (holder, key, path, reading) => {
    const value = holder[key];
    if (typeof value === 'string' && IDS.test(path)) return true;
    if (holder !== request) return inParts(holder, key, path, reading);
    if (key === 'tools') return collectTools(texts, request, key, 'tool_description');
    if (key !== 'input' || !Array.isArray(value)) return false;
    value.forEach((item: unknown, index) => {
      if (isJsonObject(item)) collectItem(texts, item, `input[${index}]`, { list: value });
      else texts.value(value, index, `input[${index}]`, reading);
    });
    return true;
  };
  texts.request(request, (key) => (SETTINGS.has(key) ? 'system' : 'user'), special);
  for (const [key, what] of Object.entries(STORED)) if (request[key]) texts.skip(key, what);
  return texts;
}

export function wantsJson({ text }: JsonObject): boolean {
  return String(asObject(asObject(text).format).type).startsWith('json');
}

export function withAdditions(request: JsonObject, { instructions, maxTokens }: Additions): JsonObject {
  const own = textOf(request.instructions);
  return {
    ...request,
    ...(instructions.length > 0 && { instructions: [...instructions, ...(own ? [own] : [])].join('\n\n') }),
    ...(maxTokens !== null && { max_output_tokens: withinBudget(request.max_output_tokens, maxTokens) }),
  };
}
