import { Place } from '../place';
import { inspectAndEdit, type Steps } from '../stream-steps';
import { asObject, type JsonObject, textOf } from '@sallyport/platform/json';
import { Collector } from '../collector';
import { collectBlock, isCall, OPAQUE } from './blocks';
import { ANSWER, callOf } from './response';

/** A block that can only be judged whole: signed text, or a call under a tool policy. Its deltas are joined, one of each type. */
export class HeldBlock {
  private readonly deltas = new Map<unknown, JsonObject>();
  private readonly block: JsonObject;

  /** `count` is told of all that is held, and throws when that is too much. */
  constructor(
    private readonly start: JsonObject,
    private readonly count: (piece: string) => void,
  ) {
    this.block = asObject(start.content_block);
    const { thinking } = this.block;
    if (!textOf(thinking)) return;
    this.block.thinking = '';
    this.add({ type: 'thinking_delta', thinking });
  }

  add(delta: JsonObject): void {
    const known = this.deltas.get(delta.type) ?? {};
    const joined = { ...delta };
    for (const [key, value] of Object.entries(delta)) {
      const piece = textOf(value);
      if (piece === undefined || key === 'type') continue;
      this.count(piece);
      // A compaction's delta has the whole of its text.
      if (!OPAQUE.has(key) && delta.type !== 'compaction_delta') joined[key] = (textOf(known[key]) ?? '') + piece;
    }
    this.deltas.set(delta.type, { ...known, ...joined });
  }

  /** Returns its start event and its deltas, edited. It returns none if the block is to be left out. */
  *release(judgesCalls: boolean): Steps<JsonObject[]> {
    const { block, start } = this;
    const deltas = [...this.deltas.values()];
    const json = deltas.find(({ partial_json }) => textOf(partial_json)?.trim());
    // A client would take the deltas in place of this, so only they are judged.
    if (json) block.input = {};
    const call = (): JsonObject => ({ ...block, partial_json: json?.partial_json });
    const written = callOf(call());

    // An edit of signed text removes the list's one item.
    const held = { blocks: [{ block, deltas }] };
    const place = Place.ROOT.member('blocks').item(0);
    const isSigned = [block, ...deltas].some(({ signature }) => signature);
    const setting = { ...ANSWER, signedBlock: isSigned ? place : undefined };
    const texts = new Collector();
    collectBlock(texts, block, place.member('block').labelled('content_block'), setting);
    const source = isCall(block) ? 'tool_call' : block.type === 'thinking' ? 'reasoning' : 'assistant';
    deltas.forEach((delta, index) =>
      collectBlock(texts, delta, place.member('deltas').item(index).labelled('delta'), { ...setting, source }),
    );
    yield* inspectAndEdit(held, texts.withoutFiles());
    if (held.blocks.length === 0) return [];
    if (isCall(block) && judgesCalls) yield { kind: 'judge', written: [written], edited: [callOf(call())] };
    return [start, ...deltas.map((delta) => ({ type: 'content_block_delta', delta }))];
  }
}
