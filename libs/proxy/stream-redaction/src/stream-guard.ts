import type { ChannelSource, FieldEdit, TextChannel, Texts } from '@sallyport/proxy/formats';
import { RequestError, type Segment, type Source } from '@sallyport/contracts/proto';
import type { Edit } from '@sallyport/detection/text';
import {
  type FindingEdit,
  type Inspection,
  type InspectionRequest,
  keptApart,
  type ResponseNeeds,
} from '@sallyport/policy/pipeline';
import { lateReplacements, type Replacement } from './corrections';
import { responseEdits, segmentsOf } from './edit-fields';
import { PlaceholderMap } from './placeholder-map';
import { Tail } from './tail';

export interface GuardOptions {
  readonly needs: ResponseNeeds;
  /** Inspects some text, and throws when the stream must stop. */
  inspect(
    segments: Segment[],
    part: Pick<InspectionRequest, 'watch' | 'uninspected' | 'waitsForTier3'>,
  ): Promise<Pick<Inspection, 'edits' | 'settled'>>;
  readonly placeholders: PlaceholderMap;
  readonly maxTextBytes: number;
  /** For a client that takes no corrections, text is held until tier 3 has spoken. */
  readonly waitsForTier3?: boolean;
}

export interface Correction extends Replacement {
  readonly channel: TextChannel;
  readonly source: Source;
}

/** Redacts the texts of one stream. However they are cut, what comes out is what each would give in one piece. */
export class StreamGuard implements ChannelSource {
  private readonly channels: GuardedChannel[] = [];
  private readonly wholes: Segment[] = [];
  private readonly unchanged = new Set<string>();
  readonly uninspected = new Set<string>();
  private readonly count = this.sizeCounter();

  constructor(private readonly options: GuardOptions) {}

  /** All the text so far, as the provider sent it. */
  get segments(): Segment[] {
    return [...segmentsOf(this.channels, 'response'), ...this.wholes];
  }

  open(source: Source, isJson: boolean, { isSigned = false } = {}): TextChannel {
    const options = isSigned ? { ...this.options, placeholders: new PlaceholderMap([]) } : this.options;
    const channel = new GuardedChannel(source, isJson, options, this.count);
    this.channels.push(channel);
    return channel;
  }

  /**
   * Inspects what has been pushed, and releases all that can no longer become a finding. Each pass reads what the one
   * before has released. In the last of several passes, every edit leaves a placeholder, so that it joins nothing more.
   */
  async release(): Promise<void> {
    const { passes, watch } = this.options.needs;
    for (let pass = 0; pass < passes; pass += 1) {
      const due = this.channels.flatMap((channel) => {
        const segment = channel.toScan(pass);
        return segment ? { channel, segment } : [];
      });
      if (due.length === 0) continue;
      const { settled, edits } = await this.options.inspect(
        due.map(({ segment }) => segment),
        { watch, waitsForTier3: this.options.waitsForTier3 },
      );
      due.forEach(({ channel, segment }, index) => {
        const own = edits[index] ?? [];
        channel.release(pass, segment, settled[index] ?? 0, pass > 0 && pass === passes - 1 ? own.map(keptApart) : own);
      });
    }
  }

  /** Inspects text that arrives in one piece, and returns its edits. */
  async inspectWhole(texts: Texts): Promise<FieldEdit[]> {
    // Some providers repeat the same labels in every chunk.
    const fields = texts.fields.filter(({ source, text }) => !this.unchanged.has(`${source} ${text}`));
    const uninspected = texts.uninspected.filter((part) => !this.uninspected.has(part));
    if (fields.length + uninspected.length === 0) return [];
    const segments = segmentsOf(fields, 'response');
    for (const part of uninspected) this.uninspected.add(part);
    for (const segment of segments) {
      this.count(segment.text);
      this.wholes.push(segment);
    }
    const mayStop = this.options.needs.watch !== undefined || uninspected.length > 0;
    const { edits } = mayStop ? await this.options.inspect(segments, { uninspected }) : { edits: [] };

    fields.forEach(({ source, text }, index) => {
      if (!edits[index]?.length && this.options.placeholders.restore(text) === text)
        this.unchanged.add(`${source} ${text}`);
    });
    return responseEdits(fields, edits, this.options.placeholders);
  }

  /** Returns what the client must correct, given the edits of `segments`. Call it once every channel has ended and been taken. */
  corrections(edits: readonly FindingEdit[][]): Correction[] {
    return this.channels.flatMap((channel, index) =>
      lateReplacements(channel, edits[index] ?? [], this.options.placeholders).map((each) => ({
        ...each,
        channel,
        source: channel.source,
      })),
    );
  }

  sizeCounter(): (piece: string) => void {
    let bytes = 0;
    return (piece) => {
      const limit = this.options.maxTextBytes;
      bytes += Buffer.byteLength(piece);
      if (bytes > limit)
        throw new RequestError('too_large', `the response has more text than the limit of ${limit} bytes`);
    };
  }
}

class GuardedChannel implements TextChannel {
  text = '';
  sent = '';
  private readonly tails: Tail[];
  private released = '';
  private isEnding = false;

  constructor(
    readonly source: Source,
    readonly isJson: boolean,
    private readonly options: Pick<GuardOptions, 'needs' | 'placeholders'>,
    private readonly count: (piece: string) => void,
  ) {
    this.tails = Array.from({ length: options.needs.passes }, () => new Tail(source, isJson));
  }

  push(piece: string): void {
    this.count(piece);
    this.text += piece;
    this.isEnding &&= piece === '';
    this.feed(0, piece);
  }

  end(): void {
    this.isEnding = true;
  }

  take(): string {
    const { placeholders } = this.options;
    const ready = this.isEnding ? this.released : this.released.slice(0, placeholders.restorableLength(this.released));
    this.released = this.released.slice(ready.length);
    const restored = placeholders.restore(ready, this.isJson);
    this.sent += restored;
    return restored;
  }

  toScan(pass: number): Segment | undefined {
    return this.tails[pass]?.toScan(this.isEnding);
  }

  release(pass: number, segment: Segment, settled: number, edits: readonly Edit[]): void {
    this.feed(pass + 1, this.tails[pass]?.release(segment, settled, edits) ?? '');
  }

  private feed(pass: number, piece: string): void {
    const tail = this.tails[pass];
    if (tail) tail.push(piece);
    else this.released += piece;
  }
}
