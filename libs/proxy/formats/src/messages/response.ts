import type { Texts } from '../fields';
import { Place } from '../place';
import type { ToolCall } from '../stream-steps';
import { chatUsageOf } from './usage';
import type { Usage } from '@sallyport/contracts/proto';
import { isJsonObject, type JsonObject, objectsIn, stringifyExact, textOf } from '@sallyport/platform/json';
import { usageOf as usageOfChat } from '../chat/response';
import { Collector, type MemberHandler } from '../collector';
import { collectContent, isCall, OPAQUE, type Setting } from './blocks';

export const ANSWER: Setting = { source: 'assistant', isModels: true, isResponse: true };

/** The model does not write these fields of a message or an event. */
const BOOKKEEPING = /^((message|delta)\.)?(id|model|usage|container|stop_details\.(resumption|fallback_credit_token))$/;
const BLOCKS = /^((message\.)?(incomplete_)?content|content_block)$/;

/** The text of a message, or of an event. */
export function responseTexts(response: JsonObject, contentIsJson = false): Texts {
  const texts = new Collector();
  const special: MemberHandler = (holder, key, place) => {
    if (!BLOCKS.test(place.label))
      return BOOKKEEPING.test(place.label) || (OPAQUE.has(key) && typeof holder[key] === 'string');
    collectContent(texts, holder[key], place, { contentIsJson, ...ANSWER });
    return true;
  };
  texts.members(response, Place.ROOT, { source: 'assistant', special });
  return texts.withoutFiles();
}

export function callOf({ name, input, partial_json }: JsonObject): ToolCall {
  return { name: textOf(name) ?? '', args: textOf(partial_json) ?? stringifyExact(input ?? {}) };
}

export function toolCallsOf({ content, incomplete_content }: JsonObject): ToolCall[] {
  return [...objectsIn(content), ...objectsIn(incomplete_content)].filter(isCall).map(callOf);
}

export function usageOf({ usage }: JsonObject): Usage | undefined {
  return isJsonObject(usage) ? usageOfChat({ usage: chatUsageOf(usage) }) : undefined;
}

export function cancelled(requestId: string, model: string): JsonObject {
  return {
    id: `msg_${requestId}`,
    type: 'message',
    role: 'assistant',
    model,
    content: [],
    stop_reason: 'refusal',
    stop_sequence: null,
    usage: { input_tokens: 0, output_tokens: 0 },
  };
}

/** The events of one whole block. A client reads text, thinking and a call's input from deltas alone. */
function eventsOfBlock(block: JsonObject, index: number): JsonObject[] {
  const start = { ...block };
  const deltas: JsonObject[] = [];
  for (const key of block.type === 'text' ? ['text'] : block.type === 'thinking' ? ['thinking', 'signature'] : []) {
    deltas.push({ type: `${key}_delta`, [key]: block[key] ?? '' });
    start[key] = '';
  }
  if (isCall(block)) {
    deltas.push({ type: 'input_json_delta', partial_json: callOf(block).args });
    start.input = {};
  }
  return [
    { type: 'content_block_start', index, content_block: start },
    ...deltas.map((delta) => ({ type: 'content_block_delta', index, delta })),
    { type: 'content_block_stop', index },
  ];
}

export function eventsOf({ content, stop_reason, stop_sequence, stop_details, ...head }: JsonObject): JsonObject[] {
  return [
    { type: 'message_start', message: { ...head, content: [], stop_reason: null, stop_sequence: null } },
    ...objectsIn(content).flatMap(eventsOfBlock),
    { type: 'message_delta', delta: { stop_reason, stop_sequence, stop_details }, usage: head.usage },
    { type: 'message_stop' },
  ];
}
