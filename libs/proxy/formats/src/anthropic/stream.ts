import { type Members, membersOf, stringifyExact, textOf } from '@sallyport/platform/json';
import { chatUsageOf, finishReasonOf, isThinking } from './response';

interface Block {
  readonly content: Members;
  /** Its place among the tool calls, if it is one. */
  readonly call?: number;
  hasArguments?: boolean;
}

/** The events of one Messages stream as chat chunks. */
export class AnthropicStream {
  private head: Members = { object: 'chat.completion.chunk', created: Math.floor(Date.now() / 1000) };
  private readonly usage: Members = {};
  private readonly blocks = new Map<unknown, Block>();
  private calls = 0;

  /** An event of a kind that is not known gives none, since Anthropic adds kinds without notice. */
  chunksOf(event: Members): Members[] {
    const block = this.blocks.get(event.index);
    switch (event.type) {
      case 'message_start': {
        const { id, model, usage } = membersOf(event.message);
        this.head = { id, ...this.head, model };
        this.count(usage);
        return this.chunk({ role: 'assistant', content: '' });
      }
      case 'content_block_start':
        return this.chunk(this.start(event.index, membersOf(event.content_block)));
      case 'content_block_delta':
        return this.chunk(block && continued(block, membersOf(event.delta)));
      case 'content_block_stop':
        this.blocks.delete(event.index);
        return this.chunk(block && stopped(block));
      case 'message_delta': {
        const { stop_reason } = membersOf(event.delta);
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

  private chunk(delta: Members | undefined, finish_reason: string | null = null): Members[] {
    return delta ? [{ ...this.head, choices: [{ index: 0, delta, finish_reason }] }] : [];
  }

  /** Counts are running totals, and one that is null has not changed. */
  private count(usage: unknown): void {
    for (const [field, value] of Object.entries(membersOf(usage))) if (value !== null) this.usage[field] = value;
  }

  private start(index: unknown, content: Members): Members | undefined {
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

function argumentsDelta({ call }: Block, text: string): Members {
  return { tool_calls: [{ index: call, function: { arguments: text } }] };
}

function continued(block: Block, { type, text, partial_json, thinking, signature }: Members): Members | undefined {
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

function stopped(block: Block): Members | undefined {
  if (isThinking(block.content)) return { thinking_blocks: [block.content] };
  // A tool with no parameters gets no delta, and its arguments must still be JSON.
  return block.call !== undefined && !block.hasArguments
    ? argumentsDelta(block, stringifyExact(block.content.input ?? {}))
    : undefined;
}
