import { type ChannelSource, inspectAndEdit, type Steps } from '../stream-steps';
import { dropAdditions } from './echoes';
import type { Usage } from '@sallyport/contracts/proto';
import { asObject, type JsonObject, numberOf } from '@sallyport/platform/json';
import type { StreamOptions, WireStream } from '../format';
import { type Track, Tracks } from '../tracks';
import { isLast, type Piece, piecesOf, withoutOpening } from './events';
import { callOf } from './items';
import { OpenCalls } from './open-calls';
import { Repeats } from './repeats';
import { dropTokens, responseTexts, stemOf, streamedBy, usageOf } from './response';

const PLACE = ['output_index', 'content_index', 'summary_index', 'command_index'];

interface PlacedTrack extends Track {
  /** Its latest delta, with no text. */
  frame: JsonObject;
}

/** A Responses stream. Text goes out as the guard releases it, and the events that repeat it repeat what went out. */
export class ResponsesStream implements WireStream {
  usage?: Usage;
  private readonly tracks = new Tracks();
  private readonly repeats = new Repeats();
  private readonly calls = new OpenCalls();
  private readonly byPlace = new Map<string, PlacedTrack>();
  private readonly unended = new Set<PlacedTrack>();
  private readonly count: (piece: string) => void;
  private out: JsonObject[] = [];
  private last?: JsonObject;
  private sequence?: number;

  constructor(
    private readonly channels: ChannelSource,
    private readonly options: StreamOptions,
  ) {
    this.count = channels.sizeCounter();
  }

  get isWhole(): boolean {
    return this.last !== undefined;
  }

  get isOver(): boolean {
    return this.isWhole;
  }

  *pass(events: JsonObject[]): Steps<JsonObject[]> {
    const { isEnforcing, holdsToolCalls } = this.options;
    for (const event of events.flatMap(withoutOpening)) {
      this.sequence ??= numberOf(event.sequence_number);
      this.usage = usageOf(asObject(event.response)) ?? this.usage;
      if (isEnforcing) dropTokens(event);
      const calls = holdsToolCalls ? this.calls.note(event, isLast(event)) : [];
      const { pieces, rest } = stemOf(event) === 'audio' ? { pieces: [], rest: event } : piecesOf(event);
      for (const piece of pieces) yield* this.continue(piece);
      if (rest) yield* this.other(rest);
      yield* this.judge(calls);
      if (!this.calls.isEmpty) this.count(String(event.type));
    }
    yield* this.release();
    // Items must reach a client in their order, so whatever follows the start of a call waits with it.
    return this.calls.isEmpty ? this.numbered(this.out.splice(0)) : [];
  }

  *finish(): Steps<JsonObject[]> {
    yield* this.end(() => true);
    if (this.options.holdsToolCalls) yield* this.judge(this.calls.note({}, true));
    return this.numbered([...this.out.splice(0), ...(this.last ? [this.last] : [])]);
  }

  /** Deltas are joined and split, and the numbers must still have no gap. */
  private numbered(events: JsonObject[]): JsonObject[] {
    return events.map((event) =>
      this.sequence === undefined ? event : { ...event, sequence_number: this.sequence++ },
    );
  }

  private *release(): Steps {
    for (const event of yield* this.tracks.release()) this.out.push(event);
  }

  private *continue({ frame, member, text }: Piece): Steps {
    dropAdditions(frame, this.options);
    yield* inspectAndEdit(frame, responseTexts(frame, this.options));
    const place = [frame.type, member, ...PLACE.map((key) => frame[key])].join(' ');
    const track = this.byPlace.get(place) ?? this.open(frame, member);
    this.byPlace.set(place, track);
    this.unended.add(track);
    track.frame = frame;
    this.tracks.push(track, text);
    if (!this.options.isEnforcing) yield* this.release();
  }

  private open(frame: JsonObject, member?: string): PlacedTrack {
    const { source, isJson } = streamedBy(frame, this.options.isJson);
    const track: PlacedTrack = {
      frame,
      channel: this.channels.open(source, isJson),
      eventOf: (text) => ({
        ...track.frame,
        delta: member ? { ...asObject(track.frame.delta), [member]: text } : text,
      }),
    };
    return track;
  }

  private *other(event: JsonObject): Steps {
    const named = PLACE.filter((key) => event[key] !== undefined);
    const isEndedBy = ({ frame }: PlacedTrack): boolean =>
      stemOf(frame) === stemOf(event) || /^(output_item|\w+_part)$/.test(stemOf(event))
        ? named.every((key) => frame[key] === event[key])
        : false;
    yield* this.end((track) => isLast(event) || (String(event.type).endsWith('.done') && isEndedBy(track)));
    yield* this.edit(event);
    if (isLast(event)) this.last = event;
    else this.out.push(event);
  }

  /** Releases what can go out of each text, and all of those that end. */
  private *end(ends: (track: PlacedTrack) => boolean): Steps {
    const ending = [...this.unended].filter(ends);
    for (const track of ending) this.tracks.end(track);
    yield* this.release();
    for (const track of ending) {
      this.unended.delete(track);
      this.repeats.note(track.channel);
    }
  }

  private edit(event: JsonObject): Steps {
    const channels = Array.from(this.unended, ({ channel }) => channel);
    dropAdditions(event, this.options);
    return this.repeats.edit(event, responseTexts(event, this.options), channels);
  }

  private *judge(items: JsonObject[]): Steps {
    if (items.length === 0) return;
    const written = items.map(callOf);
    for (const item of items) yield* this.edit({ item });
    yield { kind: 'judge', written, edited: items.map(callOf) };
  }
}
