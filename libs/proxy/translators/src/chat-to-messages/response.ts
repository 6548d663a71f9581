import { chatUsageOf } from '@sallyport/proxy/formats';
import { asObject, type JsonObject, objectsIn, stringifyExact, textOf } from '@sallyport/platform/json';

const FINISH_REASONS: Record<string, string> = {
  max_tokens: 'length',
  model_context_window_exceeded: 'length',
  tool_use: 'tool_calls',
  refusal: 'content_filter',
};

export function finishReasonOf(stopReason: unknown): string {
  return FINISH_REASONS[textOf(stopReason) ?? ''] ?? 'stop';
}

/** Whether a message, or the event that ends one, tells its reader to discard the answer and run none of its tool calls. */
export function breaksSchema({ stop_reason, delta }: JsonObject): boolean {
  return (stop_reason ?? asObject(delta).stop_reason) === 'schema_enforcement_failed';
}

export function isThinking({ type }: JsonObject): boolean {
  return type === 'thinking' || type === 'redacted_thinking';
}

/** Thinking comes as `reasoning_content` to read, and as `thinking_blocks` to send back with the next request. */
export function fromAnthropicMessage({ id, model, content, stop_reason, usage }: JsonObject): JsonObject {
  const blocks = objectsIn(content);
  const joined = (type: string): string =>
    blocks.map((block) => (block.type === type && textOf(block[type])) || '').join('');
  const thinking = blocks.filter(isThinking);
  const calls = blocks
    .filter(({ type }) => type === 'tool_use')
    .map((block) => ({
      id: block.id,
      type: 'function',
      function: { name: block.name, arguments: stringifyExact(block.input ?? {}) },
    }));
  const message = {
    role: 'assistant',
    content: joined('text') || (calls.length > 0 ? null : ''),
    ...(thinking.length > 0 && { reasoning_content: joined('thinking'), thinking_blocks: thinking }),
    ...(calls.length > 0 && { tool_calls: calls }),
  };
  return {
    id,
    object: 'chat.completion',
    created: Math.floor(Date.now() / 1000),
    model,
    choices: [{ index: 0, message, finish_reason: finishReasonOf(stop_reason) }],
    usage: chatUsageOf(asObject(usage)),
  };
}
