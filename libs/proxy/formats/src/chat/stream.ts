import { type ChannelSource, inspectAndEdit, type Steps, type TextChannel, type ToolCall } from '../stream-steps';
import type { Source } from '@sallyport/contracts/proto';
import { asObject, isJson, isJsonObject, type JsonObject, numberOf, objectsIn, textOf } from '@sallyport/platform/json';
import { gather } from './gather';
import { OPAQUE, sourceOfField } from './messages';
import { responseTexts, toolCallsOf } from './response';

export interface ChatStreamOptions {
  readonly contentIsJson: boolean;
  /** Tool calls go out whole, at the end, so that they can be judged first. */
  readonly holdsToolCalls: boolean;
}

/** One text of one choice, and how to put a piece of it into a delta. */
interface Track {
  readonly channel: TextChannel;
  readonly choice: number;
  readonly name: string;
  readonly isArguments: boolean;
  deltaOf(text: string): JsonObject;
  /** Where its latest piece stood, in a chunk that has not gone out yet. */
  slot?: (text: string) => void;
}

const HEAD_FIELDS = ['id', 'object', 'created', 'model', 'system_fingerprint', 'service_tier'];

/**
 * Takes the text out of chat chunks, and puts it back as a guard releases it. What cannot be judged piece by piece, such as
 * signed reasoning, is gathered and goes out at the end. So do finish reasons and usage, which must follow all the text.
 */
export class ChatStream {
  private readonly tracks = new Map<string, Track>();
  private readonly gathered = new Map<number, JsonObject>();
  /** The latest call at each index of each choice. */
  private readonly calls = new Map<string, { id?: string; name: string }>();
  private readonly closing: JsonObject[] = [];
  private waiting: JsonObject[] = [];
  private head: JsonObject = {};

  constructor(
    private readonly channels: ChannelSource,
    private readonly options: ChatStreamOptions,
  ) {}

  accept(chunk: JsonObject): void {
    const choices = objectsIn(chunk.choices);
    if (choices.length === 0) return void (chunk.usage ? this.closing : this.waiting).push(chunk);
    this.head = Object.fromEntries(HEAD_FIELDS.map((field) => [field, chunk[field]]));
    const finished = choices.filter(({ finish_reason }) => finish_reason);
    const rest = (choice: JsonObject): JsonObject => ({
      index: choice.index,
      delta: choice.delta,
      finish_reason: null,
    });
    for (const choice of choices) this.takeText(numberOf(choice.index) ?? 0, asObject(choice.delta));
    if (finished.length === 0) return void this.waiting.push(chunk);
    this.waiting.push({
      ...this.head,
      choices: choices.map((choice) => (choice.finish_reason ? rest(choice) : choice)),
    });
    this.closing.push({ ...chunk, choices: finished.map((choice) => ({ ...choice, delta: {} })) });
  }

  /** The chunks that may go out now. */
  *drain(): Steps<JsonObject[]> {
    const chunks = this.waiting;
    this.waiting = [];
    for (const chunk of chunks) yield* inspectAndEdit(chunk, responseTexts(chunk));
    yield { kind: 'release' };
    // Text without a place among these chunks is older than they are.
    const earlier: JsonObject[] = [];
    for (const track of this.tracks.values()) {
      const text = track.channel.take();
      if (text && track.slot) track.slot(text);
      else if (text) earlier.push(this.chunkOf(track.choice, track.deltaOf(text)));
      track.slot = undefined;
    }
    return [...earlier, ...chunks.filter(saysSomething)];
  }

  /** All that is left, once the provider has finished, and any held tool calls as the model wrote them. */
  *finish(): Steps<{ chunks: JsonObject[]; heldCalls: ToolCall[] }> {
    for (const { channel } of this.tracks.values()) channel.end();
    const text = yield* this.drain();
    const whole = Array.from(this.gathered, ([choice, delta]) => {
      objectsIn(delta.tool_calls).forEach((call, index) => (call.index = index));
      return this.chunkOf(choice, delta);
    });
    const heldCalls = whole.flatMap(toolCallsOf);
    for (const chunk of [...whole, ...this.closing]) yield* inspectAndEdit(chunk, responseTexts(chunk));
    return { chunks: [...text, ...whole, ...this.closing], heldCalls };
  }

  /** A chunk with no choices that says where a channel's text stood: in which choice, and in which field if not the content. */
  emptyChunkFor(channel: TextChannel): JsonObject {
    const { choice, name } = [...this.tracks.values()].find((track) => track.channel === channel) ?? {};
    return { ...this.head, choices: [], index: choice, field: name === 'content' ? undefined : name };
  }

  private chunkOf(index: number, delta: JsonObject): JsonObject {
    return { ...this.head, choices: [{ index, delta, finish_reason: null }] };
  }

  private takeText(choice: number, delta: JsonObject): void {
    const take = (holder: JsonObject, key: string, name: string, source: Source, deltaOf: Track['deltaOf']): void => {
      const piece = textOf(holder[key]);
      if (piece === undefined) return;
      const isArguments = key === 'arguments';
      const id = `${choice} ${name}`;
      const track =
        this.tracks.get(id) ??
        this.open(
          id,
          { choice, name, isArguments, deltaOf },
          source,
          isArguments || (name === 'content' && this.options.contentIsJson),
        );
      track.channel.push(piece);
      holder[key] = '';
      track.slot = (text) => (holder[key] = text);
    };

    for (const [key, value] of Object.entries(delta)) {
      const isCall = key === 'tool_calls' || key === 'function_call';
      if (key === 'role' || value === null || OPAQUE.has(key)) continue;
      if (typeof value === 'string')
        take(delta, key, key, sourceOfField(key, 'assistant'), (text) => ({ [key]: text }));
      else if (key === 'audio' && isJsonObject(value))
        take(value, 'transcript', 'audio.transcript', 'assistant', (transcript) => ({ audio: { transcript } }));
      else if (key === 'function_call' && !this.options.holdsToolCalls) {
        take(asObject(value), 'arguments', 'function_call.arguments', 'tool_call', (text) => ({
          function_call: { arguments: text },
        }));
      } else if (isCall && !this.options.holdsToolCalls) {
        for (const { index, id, function: call, custom } of objectsIn(value)) {
          const name = this.callName(choice, numberOf(index) ?? 0, textOf(id));
          take(asObject(call), 'arguments', name, 'tool_call', (text) => ({
            tool_calls: [{ index, function: { arguments: text } }],
          }));
          take(asObject(custom), 'input', `${name}.input`, 'tool_call', (input) => ({
            tool_calls: [{ index, custom: { input } }],
          }));
        }
      } else if (typeof value === 'object' && Object.keys(value).length > 0) {
        const whole = this.gathered.get(choice) ?? {};
        this.gathered.set(choice, whole);
        gather(whole, { [key]: value });
        delta[key] = undefined;
      }
    }
  }

  /** Google sends each call whole and all at one index, so a call that follows a complete one with a new id is another. */
  private callName(choice: number, index: number, id: string | undefined): string {
    const place = `${choice} ${index}`;
    const known = this.calls.get(place);
    const isComplete = (name: string): boolean => isJson(this.tracks.get(`${choice} ${name}`)?.channel.text ?? '');
    if (known && !(id && id !== known.id && isComplete(known.name))) return known.name;
    const name = `tool_calls.${index}.${this.tracks.size}`;
    this.calls.set(place, { id, name });
    return name;
  }

  private open(id: string, parts: Omit<Track, 'channel'>, source: Source, textIsJson: boolean): Track {
    // A client takes the start of a call for the end of the one before, so one that is complete goes out first.
    for (const { choice, isArguments, channel } of parts.isArguments ? [...this.tracks.values()].slice(-2) : []) {
      if (choice === parts.choice && isArguments && /[}\]]\s*$/.test(channel.text.slice(-20)) && isJson(channel.text))
        channel.end();
    }
    const track = { ...parts, channel: this.channels.open(source, textIsJson) };
    this.tracks.set(id, track);
    return track;
  }
}

/** A chunk whose text is all held back has nothing left but its place in the stream. */
function saysSomething(chunk: JsonObject): boolean {
  const says = (value: unknown, key?: string): boolean => {
    if (Array.isArray(value)) return value.some((item) => says(item));
    if (isJsonObject(value)) return Object.entries(value).some(([name, member]) => says(member, name));
    return key !== 'index' && value !== '' && value !== null && value !== undefined;
  };
  return objectsIn(chunk.choices).length === 0 || Boolean(chunk.usage) || says(chunk.choices);
}
