import type { ServerDuplexStream } from '@grpc/grpc-js';
import { type CallContext, type lane, type MethodDefinition, RequestError } from '@sallyport/contracts/proto';
import { Outbox } from './outbox';
import { failureOf, traceparentOf } from './wire';

export type LaneStream = ServerDuplexStream<lane.CarryRequest, lane.CarryResponse>;

export interface Served {
  readonly method: MethodDefinition;
  handle(request: unknown, context: CallContext): Promise<unknown>;
}

const NOTHING = new Uint8Array();

/** Creating an abort signal is costly and most calls never read theirs, so a getter creates it on demand. */
function contextOf(call: lane.LaneCall, maxMs: number, abort: AbortController): CallContext {
  return {
    requestId: call.requestId,
    deadline: Date.now() + Math.min(call.timeoutMs, maxMs),
    traceparent: traceparentOf(call.traceparent),
    get signal() {
      return abort.signal;
    },
  };
}

/** The service's end of a lane. It answers each call as soon as it can, in any order. */
export class LaneServer {
  private readonly running = new Map<number, AbortController>();
  private readonly outbox = new Outbox<lane.CarryResponse>(
    () => ({ answers: [], isClosing: false }),
    (message) => this.stream.writable && this.stream.write(message),
  );
  private hasCallerEnded = false;

  constructor(
    private readonly stream: LaneStream,
    private readonly methods: ReadonlyMap<string, Served>,
    private readonly callTimeoutMs: number,
  ) {
    stream
      .on('data', ({ calls, cancelled }: lane.CarryRequest) => {
        for (const call of calls) void this.answer(call);
        for (const id of cancelled) this.running.get(id)?.abort('cancelled');
      })
      .on('end', () => {
        this.hasCallerEnded = true;
        this.endIfDone();
      })
      .on('cancelled', () => this.running.forEach((abort) => abort.abort('cancelled')));
  }

  /** Asks the caller to end the stream. Ending it from this side would lose calls that are still in transit. */
  announceClosing(): void {
    this.outbox.next.isClosing = true;
  }

  private async answer(call: lane.LaneCall): Promise<void> {
    const { id } = call;
    const abort = new AbortController();
    this.running.set(id, abort);
    let answer: lane.LaneAnswer;
    try {
      const served = this.methods.get(call.method);
      if (!served) throw new RequestError('unavailable', `this release of the service has no method ${call.method}`);
      const { requestType, responseType } = served.method;
      const response = await served.handle(
        requestType.decode(call.request),
        contextOf(call, this.callTimeoutMs, abort),
      );
      answer = { id, response: responseType.encode(response).finish() };
    } catch (error) {
      answer = { id, response: NOTHING, failure: failureOf(error) };
    }
    this.outbox.next.answers.push(answer);
    this.running.delete(id);
    this.endIfDone();
  }

  private endIfDone(): void {
    if (!this.hasCallerEnded || this.running.size > 0) return;
    this.outbox.flush();
    this.stream.end();
  }
}
