import type { Texts } from '../fields';
import type { Place } from '../place';
import type { AnswerOptions } from '../format';
import type { Source } from '@sallyport/contracts/proto';
import { asObject, isJsonObject, type JsonObject, numberOf, objectsIn, textOf } from '@sallyport/platform/json';
import { withinBudget } from '../budget';
import { Collector, type MemberHandler } from '../collector';
import type { Additions } from '../format';
import { collectContent } from './blocks';

/** These fields count as system text. A field that is not known could be anything, so it counts as a user's. */
const SETTINGS = new Set(
  `system billing_policy cache_control compaction container context_management diagnostics fallback_credit_token fallbacks
  inference_geo mcp_servers metadata output_config output_format resumption service_tier speed stop_sequences thinking thread
  tool_choice`.split(/\s+/),
);
/** The tools that the client runs, whose results come back through the gateway. */
const CLIENT_TOOLS = /^(custom$|bash_|text_editor_|computer_|browser_|memory_|wait_)/;
/** The provider issued these tokens, or needs them to reach a server. The model never sees them. */
const TOKENS =
  /^(mcp_servers\[\d+\]\.authorization_token|resumption\.token|fallback_credit_token(\.token)?|\w+\.previous_message_id)$/;
const MIN_THINKING_TOKENS = 1024;

export function requestTexts(request: JsonObject): Texts {
  const texts = new Collector();
  const special: MemberHandler = (holder, key, place) => {
    const value = holder[key];
    if (holder !== request) return typeof value === 'string' && TOKENS.test(place.label);
    if (key === 'system') collectContent(texts, value, place, { source: 'system', isModels: false });
    else if (key === 'messages' && Array.isArray(value))
      value.forEach((message: unknown, index) => collectMessage(texts, asObject(message), place.item(index)));
    else return key === 'fallback_credit_token' && typeof value === 'string';
    return true;
  };
  texts.request(
    request,
    (key) => (key === 'tools' ? 'tool_description' : SETTINGS.has(key) ? 'system' : 'user'),
    special,
  );

  objectsIn(request.tools).forEach(({ type }, index) => {
    if (!CLIENT_TOOLS.test(textOf(type) ?? 'custom')) texts.skip(`tools[${index}]`, 'hosted tool');
  });
  objectsIn(request.mcp_servers).forEach((_, index) => texts.skip(`mcp_servers[${index}]`, 'hosted tool'));
  if (request.container) texts.skip('container', 'hosted tool');
  if (asObject(request.thread).previous_message_id) texts.skip('thread', 'stored history');
  if (asObject(request.resumption).token) texts.skip('resumption', 'stored history');
  return texts;
}

function collectMessage(into: Collector, message: JsonObject, place: Place): void {
  const source: Source = message.role === 'assistant' || message.role === 'system' ? message.role : 'user';
  const special: MemberHandler = (holder, key, own) => {
    if (holder !== message || key !== 'content') return false;
    collectContent(into, message.content, own, { source, isModels: source === 'assistant' });
    return true;
  };
  into.members(message, place, { source, special });
}

export function answerOptionsOf({ stream, output_config, output_format }: JsonObject): AnswerOptions {
  return { isStreamed: Boolean(stream), isJson: isJsonObject(asObject(output_config).format ?? output_format) };
}

export function withAdditions(request: JsonObject, { instructions, maxTokens }: Additions): JsonObject {
  const result = { ...request };
  if (instructions.length > 0) {
    const { system } = request;
    const text = instructions.join('\n\n');
    if (Array.isArray(system)) result.system = [{ type: 'text', text }, ...(system as unknown[])];
    else result.system = textOf(system) ? `${text}\n\n${textOf(system)}` : text;
  }
  if (maxTokens === null) return result;
  if (Array.isArray(request.fallbacks))
    result.fallbacks = request.fallbacks.map((entry: unknown) =>
      isJsonObject(entry) && (entry.max_tokens ?? entry.thinking ?? null) !== null
        ? heldTo(maxTokens, { ...entry, max_tokens: entry.max_tokens ?? request.max_tokens })
        : entry,
    );
  return heldTo(maxTokens, result);
}

/** Holds a request to the token budget, or one of its fallbacks, which may set limits of its own. */
function heldTo(maxTokens: number, request: JsonObject): JsonObject {
  const result = { ...request };
  const limit = withinBudget(request.max_tokens, maxTokens);
  const thinking = asObject(request.thinking);
  // The provider refuses a budget for thinking that is not below the limit, or is too small.
  if (limit !== request.max_tokens && (numberOf(thinking.budget_tokens) ?? 0) >= limit)
    result.thinking = limit > MIN_THINKING_TOKENS ? { ...thinking, budget_tokens: limit - 1 } : undefined;
  return { ...result, max_tokens: limit };
}
