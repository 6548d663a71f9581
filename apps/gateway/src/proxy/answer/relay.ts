import { type JsonObject, stringifyExact } from '@sallyport/platform/json';
import { succeedsWithin } from '@sallyport/platform/runtime';
import type { Steps, WireStream } from '@sallyport/proxy/formats';
import { type Correction, runSteps, type StreamGuard } from '@sallyport/proxy/stream-redaction';
import { ProviderFailure } from '@sallyport/proxy/upstreams';
import type { OutgoingEvent, SendEvents } from '../../http/event-stream';
import { Block } from '../blocks';
import type { ProxyContext } from '../proxy-context';
import type { StreamedAnswer } from '../upstream/upstream-caller';
import type { AnswerGuard } from './answer-guard';
import { type Framing, type Sent, streamingOf } from './framing';
import type { StreamPacer } from './stream-pacer';

/** Once the answer has finished, this is how long its usage and the provider's own end are waited for. */
const TRAILER_WAIT_MS = 1200;

/** Writes the request's record. `error` is what stopped the stream, if anything did. */
type RecordRequest = (error?: unknown) => Promise<unknown>;

/** Carries one streamed answer from the provider, through the guard, to the client. */
export class Relay {
  private readonly streamGuard: StreamGuard;
  private readonly wire: WireStream;
  private readonly framing: Framing;
  private readonly sent: Sent = {};

  constructor(
    private readonly context: ProxyContext,
    private readonly answer: StreamedAnswer,
    private readonly guard: AnswerGuard,
    private readonly pacer: StreamPacer,
  ) {
    const { streaming, framing } = streamingOf(context.endpoint.api);
    const { isEnforcing, restores, holdsToolCalls } = guard;
    const { hidesUsage, options } = answer;
    this.framing = framing;
    this.streamGuard = guard.openStream({ waitsForTier3: !streaming.takesCorrections });
    this.wire = streaming.open(this.streamGuard, { isEnforcing, restores, holdsToolCalls, hidesUsage, ...options });
  }

  /** The record is written before the stream's last events go out. */
  async run(send: SendEvents, record: RecordRequest): Promise<void> {
    const { context, guard, streamGuard, wire, framing } = this;
    try {
      let count = 0;
      for await (const events of this.batches()) {
        if (count === 0) this.answer.span?.answered();
        count += 1;
        await send(this.framed(await this.drive(wire.pass(events))));
        if (guard.isEnforcing && !wire.isOver) await this.pacer.after(count, events.length);
      }
      this.close('ok');
      const rest = await this.drive(wire.finish());
      const corrections = (await guard.closeStream(streamGuard, { isWhole: true })).map((each) => this.eventOf(each));
      await record();
      await send([...this.framed(rest), ...corrections, ...framing.ending]);
    } catch (thrown) {
      const error: unknown = context.signal.aborted ? context.signal.reason : thrown;
      this.close(error instanceof ProviderFailure ? 'failed' : 'cancelled');
      if (!context.response) await guard.closeStream(streamGuard, { isWhole: false }).catch(() => undefined);
      // The client learns that the stream failed even if the record cannot be written.
      await record(error).catch(() => undefined);
      await send(framing.failure(error, context.exchange.requestId, this.sent));
    }
  }

  private drive(steps: Steps<JsonObject[]>): Promise<JsonObject[]> {
    return runSteps(steps, this.streamGuard, (written, edited) => this.guard.judgeToolCalls(written, edited));
  }

  private framed(events: JsonObject[]): OutgoingEvent[] {
    this.sent.first ??= events[0];
    this.sent.latest = events.at(-1) ?? this.sent.latest;
    return events.map((event) => this.framing.eventOf(event));
  }

  private close(ending: 'ok' | 'cancelled' | 'failed'): void {
    const { usage } = this.wire;
    this.context.usage = usage;
    this.answer.stream.close(ending === 'ok');
    this.answer.span?.end(ending, usage);
  }

  /** Where a client cannot take a correction, as in a tool call, it is told to discard the answer. */
  private eventOf({ channel, source, type, ...place }: Correction): OutgoingEvent {
    const frame = source === 'assistant' && this.wire.correctionFor?.(channel);
    if (!frame) {
      const message = `Discard this answer: it holds a value (${type}) that only its whole text showed to be sensitive`;
      throw new Block(message, { action: 'BLOCK', code: 'output_blocked', blockReason: 'tier3' });
    }
    const own = { request_id: this.context.exchange.requestId, entity_type: type.toLowerCase(), ...place };
    return { event: 'dlp_correction', data: stringifyExact({ ...frame, ...own }) };
  }

  /** Ends when the provider says that it is done, or soon after the answer has finished, whatever the provider then does. */
  private async *batches(): AsyncGenerator<JsonObject[]> {
    const { wire } = this;
    for (let deadline = Infinity; ;) {
      const next = this.answer.stream.batches.next();
      if (wire.isOver) deadline = Math.min(deadline, performance.now() + TRAILER_WAIT_MS);
      if (wire.isOver && !(await succeedsWithin(Math.max(0, deadline - performance.now()), next)))
        return this.context.signal.throwIfAborted();
      const result = await next;
      if (result.done && (result.value || wire.isWhole)) return;
      if (result.done) throw new ProviderFailure('the provider ended its answer before it was finished');
      if (result.value.some((event) => wire.endsPart?.(event))) deadline = Infinity;
      yield result.value;
    }
  }
}
