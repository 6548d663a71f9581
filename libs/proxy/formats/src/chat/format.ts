import type { ChannelSource, Steps, TextChannel } from '../stream-steps';
import { cloneJson, textOf } from '@sallyport/platform/json';
import type { Usage } from '@sallyport/contracts/proto';
import { type JsonObject, objectsIn } from '@sallyport/platform/json';
import type { StreamOptions, WireFormat, WireStream } from '../format';
import { chunksOf, Progress } from './chunks';
import { joinDeltas } from './join-deltas';
import { answerOptionsOf, knownFields, requestTexts, withAdditions } from './request';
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
    channels: ChannelSource,
    private readonly options: StreamOptions,
  ) {
    const { isJson, choices = 1, isEnforcing, restores, holdsToolCalls = false } = options;
    this.chat = new ChatStream(channels, { contentIsJson: isJson, holdsToolCalls });
    this.progress = new Progress(choices);
    this.isUntouched = !isEnforcing && !restores && !holdsToolCalls;
  }

  get isWhole(): boolean {
    return this.progress.isWhole;
  }

  get isOver(): boolean {
    return this.progress.isOver;
  }

  *pass(received: JsonObject[]): Steps<JsonObject[]> {
    const chunks = (this.isUntouched ? received : joinDeltas(received)).filter((chunk) => {
      this.progress.note(chunk);
      this.usage = usageOf(chunk) ?? this.usage;
      if (this.options.isEnforcing) dropTokens(chunk);
      return !(this.options.hidesUsage && chunk.usage && objectsIn(chunk.choices).length === 0);
    });
    for (const chunk of chunks) this.chat.accept(this.isUntouched ? cloneJson(chunk) : chunk);
    const released = yield* this.chat.drain();
    return this.isUntouched ? chunks : released;
  }

  *finish(): Steps<JsonObject[]> {
    const { chunks, heldCalls } = yield* this.chat.finish();
    if (heldCalls.length > 0) yield { kind: 'judge', written: heldCalls, edited: chunks.flatMap(toolCallsOf) };
    return this.isUntouched ? [] : chunks;
  }

  /** Some servers give a finish reason more than once, and go on writing. */
  endsPart({ choices }: JsonObject): boolean {
    return objectsIn(choices).some(({ finish_reason }) => finish_reason);
  }

  /** A correction must also be a valid chunk, since the official SDKs take every event for one. */
  correctionFor(channel: TextChannel): JsonObject {
    return this.chat.emptyChunkFor(channel);
  }
}

/** OpenAI's chat completions. */
export const CHAT: WireFormat = {
  family: 'openai',
  knownFields,
  requestTexts,
  userOf: ({ user }) => textOf(user),
  answerOptionsOf,
  withAdditions,
  isAnswer: ({ choices }) => Array.isArray(choices),
  dropTokens,
  responseTexts: (answer, { isJson }) => responseTexts(answer, isJson),
  toolCallsOf,
  usageOf,
  cancelled: (requestId, model, { choices }) => cancelledCompletion(`chatcmpl-${requestId}`, model, choices),
  streaming: {
    readEvent: (chunk, name) => ({ events: name === 'ping' ? [] : [chunk] }),
    eventsOf: (completion, options) => chunksOf(completion, !options?.omitsUsage),
    open: (channels, options) => new ChatWireStream(channels, options),
    takesCorrections: true,
  },
};
