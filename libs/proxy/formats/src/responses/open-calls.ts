import { cloneJson } from '@sallyport/platform/json';
import { asObject, isJsonObject, type JsonObject, objectsIn, textOf } from '@sallyport/platform/json';
import type { ToolCall } from '../stream-steps';
import { callOf, isCall } from './items';
import { stemOf, streamedBy } from './response';

interface OpenCall {
  item: JsonObject;
  /** Its text as deltas brought it, and as the event that ends them had it. */
  readonly texts: Map<string, { member: string; text: string }>;
}

/**
 * Follows the tool calls of a stream. A stream gives a call up to four times, and a client may act on any of them, so
 * each version that differs must be judged.
 */
export class OpenCalls {
  private readonly open = new Map<unknown, OpenCall>();
  /** Kept after a call has ended, in case more of it comes. */
  private readonly all = new Map<unknown, OpenCall>();
  private readonly given = new Set<string>();

  get isEmpty(): boolean {
    return this.open.size === 0;
  }

  /** Returns the calls that an event completes or gives in a new version, as items of their own. */
  note(event: JsonObject, isLast: boolean): JsonObject[] {
    const { type, output_index: index, item } = event;
    const output = objectsIn(asObject(event.response).output);
    const { source, member } = streamedBy(event);
    if (isJsonObject(item) && (isCall(item) || this.open.has(index))) {
      const call = this.at(index);
      call.item = { ...call.item, ...item };
      return type === 'response.output_item.added' ? [] : this.unseen(this.close(index));
    }
    const [piece, whole] = [textOf(event.delta), textOf(event[member])];
    if (source === 'tool_call' && (piece ?? whole) !== undefined) {
      const call = this.at(index);
      const key = `${stemOf(event)} ${piece === undefined}`;
      call.texts.set(key, { member, text: whole ?? (call.texts.get(key)?.text ?? '') + piece });
      call.item = { type: 'function_call', name: event.name, ...call.item };
    }
    const left = (isLast ? [...this.open.keys()] : []).flatMap((at) => this.close(at, output[Number(at)]));
    return this.unseen([...left, ...output.filter(isCall)]);
  }

  private at(index: unknown): OpenCall {
    const call = this.all.get(index) ?? { item: {}, texts: new Map() };
    this.all.set(index, call);
    this.open.set(index, call);
    return call;
  }

  private close(index: unknown, told: JsonObject = {}): JsonObject[] {
    const { item, texts } = this.at(index);
    this.open.delete(index);
    const whole = { ...item, ...told, name: item.name ?? told.name };
    return [whole, ...Array.from(texts.values(), ({ member, text }) => ({ ...whole, [member]: text }))];
  }

  private unseen(items: JsonObject[]): JsonObject[] {
    const keyOf = ({ name, args }: ToolCall): string => `${name} ${args}`;
    return items
      .filter((item) => {
        const key = `${String(item.call_id ?? item.id)} ${keyOf(callOf(item))}`;
        return !this.given.has(key) && this.given.add(key);
      })
      .map((item) => cloneJson(item));
  }
}
