import { type ChannelSource, inspectAndEdit, type Steps } from '../stream-steps';
import type { Usage } from '@sallyport/contracts/proto';
import { asObject, type JsonObject, objectsIn, textOf } from '@sallyport/platform/json';
import type { StreamOptions, WireStream } from '../format';
import { type Track, Tracks } from '../tracks';
import { isCall, OPAQUE, sourceOfBlock } from './blocks';
import { HeldBlock } from './held-block';
import { ANSWER, responseTexts, toolCallsOf, usageOf } from './response';

interface OpenBlock {
  readonly content: JsonObject;
  readonly tracks: Map<string, Track>;
  readonly held?: HeldBlock;
  /** The index that the client sees. These have no gap where a block was left out. */
  index?: number;
}

/** A Messages stream. A block's text goes out as the guard releases it, and all of it before the block's end. */
export class MessagesStream implements WireStream {
  isWhole = false;
  private readonly counts: JsonObject = {};
  private readonly tracks = new Tracks();
  private readonly blocks = new Map<unknown, OpenBlock>();
  private readonly closed = new Set<unknown>();
  private readonly closing: JsonObject[] = [];
  private out: JsonObject[] = [];
  private blocksSent = 0;

  constructor(
    private readonly channels: ChannelSource,
    private readonly options: StreamOptions,
  ) {}

  get isOver(): boolean {
    return this.isWhole;
  }

  get usage(): Usage | undefined {
    return Object.keys(this.counts).length > 0 ? usageOf({ usage: this.counts }) : undefined;
  }

  *pass(events: JsonObject[]): Steps<JsonObject[]> {
    for (const event of events) {
      if (event.type === 'content_block_delta') yield* this.continue(event);
      else if (event.type === 'content_block_start') yield* this.start(event);
      else if (event.type === 'content_block_stop') yield* this.stop(event);
      else yield* this.other(event);
    }
    yield* this.release();
    return this.out.splice(0);
  }

  *finish(): Steps<JsonObject[]> {
    for (const index of [...this.blocks.keys()]) yield* this.stop({ type: 'content_block_stop', index });
    const isStopped = this.closing.some(({ type }) => type === 'message_stop');
    return [...this.out.splice(0), ...this.closing, ...(isStopped ? [] : [{ type: 'message_stop' }])];
  }

  private *release(): Steps {
    this.out = this.out.concat(yield* this.tracks.release());
  }

  private *send(event: JsonObject): Steps {
    yield* this.release();
    yield* inspectAndEdit(event, responseTexts(event, this.options.isJson));
    this.out.push(event);
  }

  private *other(event: JsonObject): Steps {
    const message = asObject(event.message);
    // Counts are running totals, and one that is null has not changed.
    for (const [name, count] of Object.entries(asObject(event.usage ?? message.usage)))
      if (count !== null) this.counts[name] = count;
    if (event.type === 'message_delta' || event.type === 'message_stop') {
      this.isWhole ||= Boolean(asObject(event.delta).stop_reason);
      yield* inspectAndEdit(event, responseTexts(event));
      return void this.closing.push(event);
    }
    const written = toolCallsOf(message);
    yield* this.send(event);
    if (written.length > 0 && this.options.holdsToolCalls)
      yield { kind: 'judge', written, edited: toolCallsOf(message) };
    this.blocksSent += objectsIn(message.content).length;
  }

  private *start(event: JsonObject): Steps {
    const { isEnforcing, restores, holdsToolCalls } = this.options;
    if (this.blocks.has(event.index)) yield* this.stop({ type: 'content_block_stop', index: event.index });
    this.closed.delete(event.index);
    const content = asObject(event.content_block);
    const isHeld =
      (content.type === 'thinking' && isEnforcing) ||
      ((content.type === 'compaction' || Boolean(content.signature)) && (isEnforcing || restores)) ||
      (isCall(content) && holdsToolCalls);
    const held = isHeld ? new HeldBlock(event, this.channels.sizeCounter()) : undefined;
    const block: OpenBlock = { content, tracks: new Map(), held, index: held ? undefined : this.blocksSent++ };
    this.blocks.set(event.index, block);
    if (held) return;
    // Deltas may go on from the text that a block starts with.
    const key = content.type === 'text' || content.type === 'thinking' ? content.type : undefined;
    const opening = key && textOf(content[key]);
    if (opening) content[key] = '';
    yield* this.send({ ...event, index: block.index });
    if (opening)
      yield* this.continue({
        type: 'content_block_delta',
        index: event.index,
        delta: { type: `${key}_delta`, [key]: opening },
      });
  }

  private *continue(event: JsonObject): Steps {
    const delta = asObject(event.delta);
    const block = this.blocks.get(event.index) ?? this.unannounced(event);
    if (!block) return;
    if (block.held) return block.held.add(delta);
    const pieces = Object.entries(delta).flatMap(([key, value]) => {
      const piece = key === 'type' || OPAQUE.has(key) ? undefined : textOf(value);
      return piece ? { key, piece } : [];
    });
    const rest = { ...delta };
    for (const { key } of pieces) rest[key] = undefined;
    const frame = { ...event, index: block.index, delta: rest };
    if (pieces.length === 0) return yield* this.send(frame);
    yield* inspectAndEdit(frame, responseTexts(frame));
    for (const { key, piece } of pieces) {
      const channel = block.tracks.get(key)?.channel ?? this.channelFor(block, key);
      const eventOf = (text: string): JsonObject => ({ ...frame, delta: { ...rest, [key]: text } });
      const track = Object.assign(block.tracks.get(key) ?? {}, { channel, eventOf });
      block.tracks.set(key, track);
      this.tracks.push(track, piece);
    }
    if (!this.options.isEnforcing) yield* this.release();
  }

  /** Opens a block for a delta that came with no start, unless the block has ended or may be a call that cannot be judged. */
  private unannounced({ index, delta }: JsonObject): OpenBlock | undefined {
    const { partial_json, thinking } = asObject(delta);
    if (this.closed.has(index) || (partial_json !== undefined && this.options.holdsToolCalls)) return undefined;
    const type = partial_json !== undefined ? 'tool_use' : thinking !== undefined ? 'thinking' : 'text';
    const block = { content: { type }, tracks: new Map<string, Track>(), index: this.blocksSent++ };
    this.blocks.set(index, block);
    return block;
  }

  private channelFor({ content }: OpenBlock, key: string): Track['channel'] {
    const isJson = key === 'partial_json' || (key === 'text' && this.options.isJson);
    return this.channels.open(sourceOfBlock(content, ANSWER), isJson, { isSigned: content.type === 'thinking' });
  }

  private *stop(event: JsonObject): Steps {
    const block = this.blocks.get(event.index);
    if (!block) return;
    this.blocks.delete(event.index);
    this.closed.add(event.index);
    for (const track of block.tracks.values()) this.tracks.end(track);
    yield* this.release();
    if (block.held) {
      const events = yield* block.held.release(this.options.holdsToolCalls ?? false);
      if (events.length === 0) return;
      block.index = this.blocksSent++;
      for (const { type, content_block, delta } of events)
        this.out.push({ type, index: block.index, content_block, delta });
    }
    yield* this.send({ ...event, index: block.index });
  }
}
