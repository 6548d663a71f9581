import type { Source, Usage } from '@sallyport/contracts/proto';
import { asObject, isJsonObject, type JsonObject, numberOf, objectsIn, textOf } from '@sallyport/platform/json';
import type { Texts } from '@sallyport/proxy/stream-redaction';
import { Collector, type Reading } from '../collector';
import type { ToolCall } from '../format';
import { callOf, collectItem, isCall, isServerCredential, partsReader } from './items';
import { wantsJson } from './request';

/** What the model does not write, by its place in a response or in an event. */
const BOOKKEEPING =
  /^((response\.)?(id|model|usage|previous_response_id|conversation)|item_id|obfuscation|logprobs|annotation\.(file|container)_id)$/;
/** A response repeats these from its request. */
const ECHOES = [
  'instructions',
  'tools',
  'tool_choice',
  'text',
  'metadata',
  'prompt',
  'prompt_cache_key',
  'safety_identifier',
  'user',
];

/** A text that a stream brings in deltas, and the member that has all of it in the event that ends it and in its item. */
export interface Streamed {
  readonly source: Source;
  readonly member: string;
}

/** By the type of its events, less `response.` and `.delta` or `.done`. */
const STREAMED = new Map<string, Streamed>([
  ['output_text', { source: 'assistant', member: 'text' }],
  ['refusal', { source: 'assistant', member: 'refusal' }],
  ['reasoning_text', { source: 'reasoning', member: 'text' }],
  ['reasoning_summary_text', { source: 'reasoning', member: 'text' }],
  ['function_call_arguments', { source: 'tool_call', member: 'arguments' }],
  ['mcp_call_arguments', { source: 'tool_call', member: 'arguments' }],
  ['custom_tool_call_input', { source: 'tool_call', member: 'input' }],
  ['code_interpreter_call_code', { source: 'tool_call', member: 'code' }],
]);

export function stemOf({ type }: JsonObject): string {
  return String(type).replace(/^response\.|\.(delta|done)$/g, '');
}

export function streamedBy(event: JsonObject, request: JsonObject): Streamed & { isJson: boolean } {
  const stem = stemOf(event);
  const guess = /reasoning/.test(stem) ? 'reasoning' : /_call/.test(stem) ? 'tool_call' : 'assistant';
  const { source, member } = STREAMED.get(stem) ?? { source: guess, member: 'text' };
  return { source, member, isJson: member === 'arguments' || (stem === 'output_text' && wantsJson(request)) };
}

/** The text of a response, or of an event. */
export function responseTexts(answer: JsonObject, request: JsonObject): Texts {
  const texts = new Collector();
  const setting = { isResponse: true, contentIsJson: wantsJson(request) };
  const inParts = partsReader(texts, setting);
  const response = isJsonObject(answer.response) ? answer.response : answer;
  const isEvent = String(answer.type).startsWith('response.');
  const streamed = isEvent ? streamedBy(answer, request) : undefined;

  const special: Reading['special'] = (holder, key, path, reading) => {
    const value = holder[key];
    if (BOOKKEEPING.test(path)) return true;
    if (holder === answer && key === 'item' && isJsonObject(value)) collectItem(texts, value, path, setting);
    else if (holder === answer && streamed && key === streamed.member && typeof value === 'string')
      texts.text(holder, key, path, streamed);
    else if (holder === answer && (key === 'partial_image_b64' || (key === 'delta' && stemOf(answer) === 'audio')))
      texts.skip('output', key === 'delta' ? 'audio' : 'image');
    else if (holder === response && key === 'output' && Array.isArray(value) && value.every(isJsonObject))
      value.forEach((item, index) =>
        collectItem(texts, item, `output[${index}]`, { ...setting, list: response === answer ? value : undefined }),
      );
    // Any that come back are the organization's, unless a stored prompt brought them.
    else if (holder === response && key === 'instructions' && !request[key] && !request.prompt) holder[key] = null;
    else if (holder === response && ECHOES.includes(key) && request[key]) collectEcho(texts, holder, key, request);
    else return inParts(holder, key, path, reading);
    return true;
  };
  const isThought = asObject(answer.part).type === 'reasoning_text';
  texts.members(answer, '', { source: isThought ? 'reasoning' : (streamed?.source ?? 'assistant'), special });
  return texts.withoutFiles();
}

/** What the client sent itself is not inspected again: a canary in its instructions has not leaked by coming back. */
function collectEcho(into: Collector, response: JsonObject, key: string, request: JsonObject): void {
  const [sent, echoed] = [textOf(request[key]), textOf(response[key])];
  // The organization's instructions stand before the client's.
  if (sent && echoed?.endsWith(sent)) return void (response[key] = sent);
  const fieldsOf = (holder: JsonObject): Texts['fields'] => {
    const texts = new Collector();
    texts.value(holder, key, key, { source: 'assistant', special: isServerCredential });
    return texts.fields;
  };
  const own = new Set(fieldsOf(request).map(({ text }) => text));
  for (const field of fieldsOf(response)) if (!own.has(field.text)) into.fields.push(field);
}

/** In a response, or in an event. */
export function dropTokens(answer: JsonObject): void {
  const items = objectsIn([answer.item, ...objectsIn(asObject(answer.response ?? answer).output)]);
  for (const holder of [answer, asObject(answer.part), ...items.flatMap(({ content }) => objectsIn(content))])
    if (holder.logprobs) holder.logprobs = [];
}

export function toolCallsOf({ output }: JsonObject): ToolCall[] {
  return objectsIn(output).filter(isCall).map(callOf);
}

export function usageOf({ usage }: JsonObject): Usage | undefined {
  if (!isJsonObject(usage)) return undefined;
  return {
    prompt_tokens: numberOf(usage.input_tokens),
    completion_tokens: numberOf(usage.output_tokens),
    total_tokens: numberOf(usage.total_tokens),
    cached_tokens: numberOf(asObject(usage.input_tokens_details).cached_tokens),
  };
}

export function cancelled(requestId: string, model: string): JsonObject {
  return {
    id: `resp_${requestId}`,
    object: 'response',
    created_at: Math.floor(Date.now() / 1000),
    model,
    status: 'incomplete',
    incomplete_details: { reason: 'content_filter' },
    error: null,
    output: [],
    usage: { input_tokens: 0, output_tokens: 0, total_tokens: 0 },
  };
}
