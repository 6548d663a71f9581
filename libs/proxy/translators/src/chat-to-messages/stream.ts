import { chatUsageOf } from '@sallyport/proxy/formats';
import { asObject, type JsonObject, stringifyExact, textOf } from '@sallyport/platform/json';
import { finishReasonOf, isThinking } from './response';

interface Block {
  readonly content: JsonObject;
  /** Its place among the tool calls, if it is one. */
  readonly call?: number;
  hasArguments?: boolean;
}

/** The events of one Messages stream as chat chunks. */
export class AnthropicStream {
  private head: JsonObject = { object: 'chat.completion.chunk', created: Math.floor(Date.now() / 1000) };
  private readonly usage: JsonObject = {};
  private readonly blocks = new Map<unknown, Block>();
  private calls = 0;

  /** An event of a kind that is not known gives none, since Anthropic adds kinds without notice. */
  chunksOf(event: JsonObject): JsonObject[] {
    const block = this.blocks.get(event.index);
    switch (event.type) {
      case 'message_start': {
        const { id, model, usage } = asObject(event.message);
        this.head = { id, ...this.head, model };
        this.count(usage);
        return this.chunk({ role: 'assistant', content: '' });
      }
      case 'content_block_start':
        return this.chunk(this.start(event.index, asObject(event.content_block)));
      case 'content_block_delta':
        return this.chunk(block && continued(block, asObject(event.delta)));
      case 'content_block_stop':
        this.blocks.delete(event.index);
        return this.chunk(block && stopped(block));
      case 'message_delta': {
        const { stop_reason } = asObject(event.delta);
        this.count(event.usage);
        if (!stop_reason) return [];
        return [
          ...this.chunk({}, finishReasonOf(stop_reason)),
          { ...this.head, choices: [], usage: chatUsageOf(this.usage) },
        ];
      }
      default:
        return [];
    }
  }

  private chunk(delta: JsonObject | undefined, finish_reason: string | null = null): JsonObject[] {
    return delta ? [{ ...this.head, choices: [{ index: 0, delta, finish_reason }] }] : [];
  }

  /** Counts are running totals, and one that is null has not changed. */
  private count(usage: unknown): void {
    for (const [field, value] of Object.entries(asObject(usage))) if (value !== null) this.usage[field] = value;
  }

  private start(index: unknown, content: JsonObject): JsonObject | undefined {
    const call = content.type === 'tool_use' ? this.calls++ : undefined;
    this.blocks.set(index, { content, call });
    if (call !== undefined)
      return {
        tool_calls: [
          { index: call, id: content.id, type: 'function', function: { name: content.name, arguments: '' } },
        ],
      };
    if (content.thinking) return { reasoning_content: content.thinking };
    return content.text ? { content: content.text } : undefined;
  }
}

function argumentsDelta({ call }: Block, text: string): JsonObject {
  return { tool_calls: [{ index: call, function: { arguments: text } }] };
}

function continued(
  block: Block,
  { type, text, partial_json, thinking, signature }: JsonObject,
): JsonObject | undefined {
  const append = (field: string, piece: unknown): string =>
    (block.content[field] = (textOf(block.content[field]) ?? '') + (textOf(piece) ?? ''));
  if (type === 'text_delta') return { content: text };
  if (type === 'signature_delta') append('signature', signature);
  if (type === 'thinking_delta') {
    append('thinking', thinking);
    return { reasoning_content: thinking };
  }
  if (type !== 'input_json_delta' || block.call === undefined || !partial_json) return undefined;
  block.hasArguments = true;
  return argumentsDelta(block, textOf(partial_json) ?? '');
}

function stopped(block: Block): JsonObject | undefined {
  if (isThinking(block.content)) return { thinking_blocks: [block.content] };
  // A tool with no parameters gets no delta, and its arguments must still be JSON.
  return block.call !== undefined && !block.hasArguments
    ? argumentsDelta(block, stringifyExact(block.content.input ?? {}))
    : undefined;
}
