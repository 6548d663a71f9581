import type { Usage } from '@sallyport/contracts/proto';
import { asObject, type JsonObject, numberOf, objectsIn } from '@sallyport/platform/json';
import type { TextChannel, TextGuard } from '@sallyport/proxy/stream-redaction';
import type { StreamOptions, WireFormat, WireStream } from '../format';
import { chunksOf, Progress } from './chunks';
import { joinDeltas } from './join-deltas';
import { requestTexts, wantsJson } from './request';
import { cancelledCompletion, dropTokens, responseTexts, toolCallsOf, usageOf } from './response';
import { ChatStream } from './stream';

/** A streamed chat completion, with its usage and how far it has come. */
class ChatWireStream implements WireStream {
  usage?: Usage;
  private readonly chat: ChatStream;
  private readonly progress: Progress;
  /** With nothing to hold back or put back, chunks go out as they came, and are only read for the record. */
  private readonly isUntouched: boolean;

  constructor(
    guard: TextGuard,
    private readonly options: StreamOptions,
  ) {
    const { request, isEnforcing, restores, judgeCalls } = options;
    this.chat = new ChatStream(guard, { contentIsJson: wantsJson(request), holdsToolCalls: judgeCalls !== undefined });
    this.progress = new Progress(numberOf(request.n) ?? 1);
    this.isUntouched = !isEnforcing && !restores && !judgeCalls;
  }

  get isWhole(): boolean {
    return this.progress.isWhole;
  }

  get isOver(): boolean {
    return this.progress.isOver;
  }

  async pass(received: JsonObject[]): Promise<JsonObject[]> {
    const chunks = (this.isUntouched ? received : joinDeltas(received)).filter((chunk) => {
      this.progress.note(chunk);
      this.usage = usageOf(chunk) ?? this.usage;
      if (this.options.isEnforcing) dropTokens(chunk);
      return !(this.options.hidesUsage && chunk.usage && objectsIn(chunk.choices).length === 0);
    });
    for (const chunk of chunks) this.chat.accept(this.isUntouched ? structuredClone(chunk) : chunk);
    const released = await this.chat.drain();
    return this.isUntouched ? chunks : released;
  }

  async finish(): Promise<JsonObject[]> {
    const { chunks, heldCalls } = await this.chat.finish();
    if (heldCalls.length > 0) await this.options.judgeCalls?.(heldCalls, chunks.flatMap(toolCallsOf));
    return this.isUntouched ? [] : chunks;
  }

  /** Some servers give a finish reason more than once, and go on writing. */
  endsPart({ choices }: JsonObject): boolean {
    return objectsIn(choices).some(({ finish_reason }) => finish_reason);
  }

  /** It is also a chunk, since the official SDKs take every event for one. */
  correctionFor(channel: TextChannel): JsonObject {
    return this.chat.emptyChunkFor(channel);
  }
}

/** OpenAI's chat completions. */
export const CHAT: WireFormat = {
  requestTexts,
  responseTexts: (response, request) => responseTexts(response, wantsJson(request)),
  dropTokens,
  toolCallsOf,
  usageOf,
  cancelled: (requestId, model, { n }) => cancelledCompletion(`chatcmpl-${requestId}`, model, numberOf(n)),
  streaming: {
    eventsOf: (completion, { stream_options }) => chunksOf(completion, Boolean(asObject(stream_options).include_usage)),
    open: (guard, options) => new ChatWireStream(guard, options),
    takesCorrections: true,
  },
};
