import type { Texts } from '../fields';
import type { AnswerOptions } from '../format';
import { Place } from '../place';
import type { ToolCall } from '../stream-steps';
import { collectEcho } from './echoes';
import type { Source, Usage } from '@sallyport/contracts/proto';
import { asObject, isJsonObject, type JsonObject, numberOf, objectsIn } from '@sallyport/platform/json';
import { Collector, type MemberHandler } from '../collector';
import { callOf, collectItem, isCall, partsReader } from './items';

/** The model does not write these fields of a response or an event. */
const BOOKKEEPING =
  /^((response\.)?(id|model|usage|previous_response_id|conversation)|item_id|obfuscation|logprobs|annotation\.(file|container)_id)$/;

/** A text that a stream brings in deltas, and the member that has all of it in the event that ends it and in its item. */
export interface Streamed {
  readonly source: Source;
  readonly member: string;
}

/** The keys are event types without `response.` before them and `.delta` or `.done` after. */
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

export function streamedBy(event: JsonObject, answerIsJson = false): Streamed & { isJson: boolean } {
  const stem = stemOf(event);
  const guess = /reasoning/.test(stem) ? 'reasoning' : /_call/.test(stem) ? 'tool_call' : 'assistant';
  const { source, member } = STREAMED.get(stem) ?? { source: guess, member: 'text' };
  return { source, member, isJson: member === 'arguments' || (stem === 'output_text' && answerIsJson) };
}

/** Returns the text of a response, or of an event. */
export function responseTexts(answer: JsonObject, options: AnswerOptions): Texts {
  const texts = new Collector();
  const response = isJsonObject(answer.response) ? answer.response : answer;
  const setting = { isResponse: true, contentIsJson: options.isJson };
  const inParts = partsReader(texts, setting);
  const isEvent = String(answer.type).startsWith('response.');
  const streamed = isEvent ? streamedBy(answer, options.isJson) : undefined;

  const special: MemberHandler = (holder, key, place, walk) => {
    const value = holder[key];
    if (BOOKKEEPING.test(place.label)) return true;
    if (holder === answer && key === 'item' && isJsonObject(value)) collectItem(texts, value, place, setting);
    else if (holder === answer && streamed && key === streamed.member && typeof value === 'string')
      texts.text(value, place, streamed, streamed.isJson);
    else if (holder === answer && (key === 'partial_image_b64' || (key === 'delta' && stemOf(answer) === 'audio')))
      texts.skip('output', key === 'delta' ? 'audio' : 'image');
    else if (holder === response && key === 'output' && Array.isArray(value) && value.every(isJsonObject))
      value.forEach((item, index) =>
        collectItem(texts, item, place.labelled(key).item(index), { isRemovable: response === answer, ...setting }),
      );
    else
      return (
        (holder === response && collectEcho(texts, key, value, place.labelled(key), options)) ||
        inParts(holder, key, place, walk)
      );
    return true;
  };
  const isThought = asObject(answer.part).type === 'reasoning_text';
  texts.members(answer, Place.ROOT, { source: isThought ? 'reasoning' : (streamed?.source ?? 'assistant'), special });
  return texts.withoutFiles();
}

/** Empties the log probabilities of a response, or of an event. */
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
