import type { Usage } from '@sallyport/contracts/proto';
import { asObject, type JsonObject, objectsIn, textOf } from '@sallyport/platform/json';
import type { TextGuard } from '@sallyport/proxy/stream-redaction';
import type { StreamOptions, WireStream } from '../format';
import { type Track, Tracks } from '../tracks';
import { isCall, OPAQUE, sourceOfBlock } from './blocks';
import { HeldBlock } from './held-block';
import { wantsJson } from './request';
import { ANSWER, responseTexts, toolCallsOf, usageOf } from './response';

interface OpenBlock {
  readonly content: JsonObject;
  readonly tracks: Map<string, Track>;
  readonly held?: HeldBlock;
  /** Its index for the client, which has no gap where a block was left out. */
  index?: number;
}

/** A Messages stream. A block's text goes out as the guard releases it, and all of it before the block's end. */
export class MessagesStream implements WireStream {
  isWhole = false;
  private readonly counts: JsonObject = {};
  private readonly tracks: Tracks;
  private readonly blocks = new Map<unknown, OpenBlock>();
  private readonly closed = new Set<unknown>();
  private readonly closing: JsonObject[] = [];
  private out: JsonObject[] = [];
  private blocksSent = 0;

  constructor(
    private readonly guard: TextGuard,
    private readonly options: StreamOptions,
  ) {
    this.tracks = new Tracks(guard);
  }

  get isOver(): boolean {
    return this.isWhole;
  }

  get usage(): Usage | undefined {
    return Object.keys(this.counts).length > 0 ? usageOf({ usage: this.counts }) : undefined;
  }

  async pass(events: JsonObject[]): Promise<JsonObject[]> {
    for (const event of events) {
      if (event.type === 'content_block_delta') await this.continue(event);
      else if (event.type === 'content_block_start') await this.start(event);
      else if (event.type === 'content_block_stop') await this.stop(event);
      else await this.other(event);
    }
    await this.release();
    return this.out.splice(0);
  }

  async finish(): Promise<JsonObject[]> {
    for (const index of [...this.blocks.keys()]) await this.stop({ type: 'content_block_stop', index });
    const isStopped = this.closing.some(({ type }) => type === 'message_stop');
    return [...this.out.splice(0), ...this.closing, ...(isStopped ? [] : [{ type: 'message_stop' }])];
  }

  private async release(): Promise<void> {
    this.out = this.out.concat(await this.tracks.release());
  }

  private async send(event: JsonObject): Promise<void> {
    await this.release();
    await this.guard.editWhole(responseTexts(event, wantsJson(this.options.request)));
    this.out.push(event);
  }

  private async other(event: JsonObject): Promise<void> {
    const message = asObject(event.message);
    // Counts are running totals, and one that is null has not changed.
    for (const [name, count] of Object.entries(asObject(event.usage ?? message.usage)))
      if (count !== null) this.counts[name] = count;
    if (event.type === 'message_delta' || event.type === 'message_stop') {
      this.isWhole ||= Boolean(asObject(event.delta).stop_reason);
      await this.guard.editWhole(responseTexts(event));
      return void this.closing.push(event);
    }
    const written = toolCallsOf(message);
    await this.send(event);
    if (written.length > 0) await this.options.judgeCalls?.(written, toolCallsOf(message));
    this.blocksSent += objectsIn(message.content).length;
  }

  private async start(event: JsonObject): Promise<void> {
    const { isEnforcing, restores, judgeCalls } = this.options;
    if (this.blocks.has(event.index)) await this.stop({ type: 'content_block_stop', index: event.index });
    this.closed.delete(event.index);
    const content = asObject(event.content_block);
    const isHeld =
      (content.type === 'thinking' && isEnforcing) ||
      ((content.type === 'compaction' || Boolean(content.signature)) && (isEnforcing || restores)) ||
      (isCall(content) && judgeCalls !== undefined);
    const held = isHeld ? new HeldBlock(event, this.guard.holding()) : undefined;
    const block: OpenBlock = { content, tracks: new Map(), held, index: held ? undefined : this.blocksSent++ };
    this.blocks.set(event.index, block);
    if (held) return;
    // Deltas may go on from the text that a block starts with.
    const key = content.type === 'text' || content.type === 'thinking' ? content.type : undefined;
    const opening = key && textOf(content[key]);
    if (opening) content[key] = '';
    await this.send({ ...event, index: block.index });
    if (opening)
      await this.continue({
        type: 'content_block_delta',
        index: event.index,
        delta: { type: `${key}_delta`, [key]: opening },
      });
  }

  private async continue(event: JsonObject): Promise<void> {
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
    if (pieces.length === 0) return this.send(frame);
    await this.guard.editWhole(responseTexts(frame));
    for (const { key, piece } of pieces) {
      const channel = block.tracks.get(key)?.channel ?? this.channelFor(block, key);
      const eventOf = (text: string): JsonObject => ({ ...frame, delta: { ...rest, [key]: text } });
      const track = Object.assign(block.tracks.get(key) ?? {}, { channel, eventOf });
      block.tracks.set(key, track);
      this.tracks.push(track, piece);
    }
    if (!this.options.isEnforcing) await this.release();
  }

  /** The block of a delta that came with no start. There is none if it has ended, or if it may be a call that cannot be judged. */
  private unannounced({ index, delta }: JsonObject): OpenBlock | undefined {
    const { partial_json, thinking } = asObject(delta);
    if (this.closed.has(index) || (partial_json !== undefined && this.options.judgeCalls)) return undefined;
    const type = partial_json !== undefined ? 'tool_use' : thinking !== undefined ? 'thinking' : 'text';
    const block = { content: { type }, tracks: new Map<string, Track>(), index: this.blocksSent++ };
    this.blocks.set(index, block);
    return block;
  }

  private channelFor({ content }: OpenBlock, key: string): Track['channel'] {
    const isJson = key === 'partial_json' || (key === 'text' && wantsJson(this.options.request));
    return this.guard.open(sourceOfBlock(content, ANSWER), isJson, { isSigned: content.type === 'thinking' });
  }

  private async stop(event: JsonObject): Promise<void> {
    const block = this.blocks.get(event.index);
    if (!block) return;
    this.blocks.delete(event.index);
    this.closed.add(event.index);
    for (const track of block.tracks.values()) this.tracks.end(track);
    await this.release();
    if (block.held) {
      const events = await block.held.release(this.guard, this.options.judgeCalls);
      if (events.length === 0) return;
      block.index = this.blocksSent++;
      for (const { type, content_block, delta } of events)
        this.out.push({ type, index: block.index, content_block, delta });
    }
    await this.send({ ...event, index: block.index });
  }
}
