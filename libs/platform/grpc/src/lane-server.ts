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

/** Most calls are answered without a look at their signal, so it is made only when asked for. */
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

/** Answers the calls that one caller's stream brings, each as soon as it can. */
export class LaneServer {
  private readonly running = new Map<number, AbortController>();
  private readonly outbox = new Outbox<lane.CarryResponse>(
    () => ({ answers: [], isClosing: false }),
    (message) => this.stream.writable && this.stream.write(message),
  );
  private hasHeardAll = false;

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
        this.hasHeardAll = true;
        this.endIfDone();
      })
      .on('cancelled', () => this.running.forEach((abort) => abort.abort('cancelled')));
  }

  /** Asks the caller to end the stream. Were it ended from here, calls on their way would be lost. */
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
    if (!this.hasHeardAll || this.running.size > 0) return;
    this.outbox.flush();
    this.stream.end();
  }
}
