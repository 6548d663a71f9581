import { type JsonObject, stringifyExact } from '@sallyport/platform/json';
import { succeedsWithin } from '@sallyport/platform/runtime';
import type { WireStream } from '@sallyport/proxy/formats';
import type { Correction, StreamGuard } from '@sallyport/proxy/stream-redaction';
import { type AnswerStream, ProviderFailure } from '@sallyport/proxy/upstreams';
import type { OutgoingEvent, SendEvents } from '../http/event-stream';
import { Block } from './blocks';
import type { ProxyEndpoint } from './endpoints';
import { errorFields } from './errors';
import type { Framing, Sent } from './framing';
import type { ProxyContext } from './proxy-context';
import type { ResponseCheck } from './response-check';
import type { StreamPacer } from './stream-pacer';

/** After the answer has finished, how long the usage and the provider's own end are waited for. */
const LAST_WORDS_MS = 1200;

export interface RelayOptions {
  readonly request: JsonObject;
  readonly beat: StreamPacer;
  onFault(error: unknown): void;
}

/** Carries one streamed answer from the provider to the client. */
export class Relay {
  private readonly guard: StreamGuard;
  private readonly wire: WireStream;
  private readonly framing: Framing;
  private readonly sent: Sent = {};

  constructor(
    { route, format: { streaming }, framing }: ProxyEndpoint,
    private readonly passage: ProxyContext,
    private readonly check: ResponseCheck,
    private readonly stream: AnswerStream,
    private readonly options: RelayOptions,
  ) {
    if (!streaming || !framing) throw new Error(`${route.path} does not stream`);
    this.framing = framing;
    this.guard = check.guard({ waitsForTier3: !streaming.takesCorrections });
    this.wire = streaming.open(this.guard, {
      request: options.request,
      isEnforcing: check.isEnforcing,
      restores: check.restores,
      hidesUsage: stream.hidesUsage,
      judgeCalls: check.holdsToolCalls ? (written, edited) => check.judgeToolCalls(written, edited) : undefined,
    });
  }

  async run(send: SendEvents): Promise<void> {
    const { passage, guard, wire, framing } = this;
    const { requestId } = passage.exchange;
    const sendEvents = (events: JsonObject[]): Promise<void> => {
      this.sent.first ??= events[0];
      this.sent.latest = events.at(-1) ?? this.sent.latest;
      return send(events.map((event) => framing.eventOf(event)));
    };
    try {
      let count = 0;
      for await (const events of this.batches()) {
        await sendEvents(await wire.pass(events));
        if (this.check.isEnforcing && !wire.isOver) await this.options.beat.after((count += 1), events.length);
      }
      this.stream.close(true);
      const rest = await wire.finish();
      const corrections = (await this.check.conclude(guard, { isWhole: true })).map((each) => this.eventOf(each));
      passage.usage = wire.usage;
      await passage.record();
      await sendEvents(rest);
      await send([...corrections, ...framing.ending]);
    } catch (thrown) {
      this.stream.close(false);
      const error: unknown = passage.signal.aborted ? passage.signal.reason : thrown;
      this.options.onFault(error);
      passage.usage = wire.usage;
      if (!passage.response) await this.check.conclude(guard, { isWhole: false }).catch(() => undefined);
      // The client learns that the stream failed even if the record cannot be made.
      await passage.record(errorFields(passage.exchange, error)).catch(() => undefined);
      await send(framing.failure(error, requestId, this.sent));
    }
  }

  /** Where a client takes no corrections, as in a tool call, it is told to discard the answer. */
  private eventOf({ channel, source, type, ...place }: Correction): OutgoingEvent {
    const frame = source === 'assistant' && this.wire.correctionFor?.(channel);
    if (!frame)
      throw new Block(
        `Discard this answer: it holds a value (${type}) that only its whole text showed to be sensitive`,
        {
          action: 'BLOCK',
          code: 'output_blocked',
          blockReason: 'tier3',
        },
      );
    const own = { request_id: this.passage.exchange.requestId, entity_type: type.toLowerCase(), ...place };
    return { event: 'dlp_correction', data: stringifyExact({ ...frame, ...own }) };
  }

  /** Ends well once the provider says so, or once the answer has finished, whatever the provider then does. */
  private async *batches(): AsyncGenerator<JsonObject[]> {
    const { wire } = this;
    for (let deadline = Infinity; ;) {
      const next = this.stream.batches.next();
      if (wire.isOver) deadline = Math.min(deadline, performance.now() + LAST_WORDS_MS);
      if (wire.isOver && !(await succeedsWithin(Math.max(0, deadline - performance.now()), next)))
        return this.passage.signal.throwIfAborted();
      const result = await next;
      if (result.done && (result.value || wire.isWhole)) return;
      if (result.done) throw new ProviderFailure('the provider ended its answer before it was finished');
      if (result.value.some((event) => wire.endsPart?.(event))) deadline = Infinity;
      yield result.value;
    }
  }
}
