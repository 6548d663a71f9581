import { type Client, type ClientDuplexStream, type Metadata, status, type StatusObject } from '@grpc/grpc-js';
import type { CallContext, lane } from '@sallyport/contracts/proto';
import { Outbox } from './outbox';
import { CARRY, errorFrom, LANE, Unanswered } from './wire';

/** The caller's end of a lane: one stream to one replica, which many calls share. An ended lane is not used again. */
export class LaneClient {
  isEnded = false;
  private readonly stream: ClientDuplexStream<lane.CarryRequest, lane.CarryResponse>;
  private readonly waiting = new Map<number, (outcome: Uint8Array | Error) => void>();
  private readonly outbox = new Outbox<lane.CarryRequest>(
    () => ({ calls: [], cancelled: [] }),
    (message) => this.stream.writable && this.stream.write(message),
  );
  private lastId = 0;

  constructor(
    client: Client,
    metadata: Metadata,
    private readonly service: string,
  ) {
    this.stream = client.makeBidiStreamRequest(CARRY.path, CARRY.requestSerialize, CARRY.responseDeserialize, metadata);
    this.stream
      .on('data', (message: lane.CarryResponse) => this.receive(message))
      .on('error', () => undefined)
      // The status can arrive before the last answers have been read.
      .on('status', (end: StatusObject) => {
        this.isEnded = true;
        if (end.code === status.OK && !this.stream.readableEnded) this.stream.once('end', () => this.failAll(end));
        else this.failAll(end);
      });
  }

  get hasRoom(): boolean {
    return this.waiting.size + this.stream.writableLength < LANE.calls;
  }

  call(method: string, request: Uint8Array, context: CallContext): Promise<Uint8Array> {
    const { requestId, traceparent, deadline, signal } = context;
    return new Promise((resolve, reject) => {
      if (signal?.aborted) return reject(new Unanswered(this.service, status.CANCELLED));
      const id = (this.lastId = (this.lastId + 1) >>> 0);
      const timeoutMs = Math.max(0, Math.round(deadline - Date.now()));
      const settle = (outcome: Uint8Array | Error): void => {
        this.waiting.delete(id);
        clearTimeout(timer);
        signal?.removeEventListener('abort', cancel);
        if (outcome instanceof Uint8Array) resolve(outcome);
        else reject(outcome);
      };
      const giveUp = (code: status): void => {
        this.outbox.next.cancelled.push(id);
        settle(new Unanswered(this.service, code));
      };
      const cancel = (): void => giveUp(status.CANCELLED);
      const timer = setTimeout(giveUp, timeoutMs, status.DEADLINE_EXCEEDED);
      signal?.addEventListener('abort', cancel);
      this.waiting.set(id, settle);
      this.outbox.next.calls.push({ id, method, request, requestId, timeoutMs, traceparent });
    });
  }

  /** Stops sending. Calls that were already sent are still answered. */
  end(): void {
    this.isEnded = true;
    this.outbox.flush();
    this.stream.end();
  }

  private receive({ answers, isClosing }: lane.CarryResponse): void {
    for (const { id, response, failure } of answers)
      this.waiting.get(id)?.(failure ? errorFrom(this.service, failure) : response);
    if (isClosing) this.end();
  }

  private failAll({ code }: StatusObject): void {
    const cause = code === status.OK ? status.UNAVAILABLE : code;
    for (const settle of this.waiting.values()) settle(new Unanswered(this.service, cause));
  }
}
