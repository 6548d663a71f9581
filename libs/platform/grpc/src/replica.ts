import { type Client, connectivityState, Metadata } from '@grpc/grpc-js';
import type { CallContext, MethodDefinition, ServiceDefinition } from '@sallyport/contracts/proto';
import { LaneClient } from './lane-client';
import { bufferOf, errorOf, LANE, pathOf, REQUEST_ID } from './wire';

/** The connection to one address of a service. */
export class Replica {
  private readonly name: string;
  private lane?: LaneClient;

  constructor(
    private readonly service: ServiceDefinition,
    private readonly client: Client,
    private readonly credential: string,
  ) {
    this.name = service.fullName
      .replace(/.*\./, '')
      .replace(/\B[A-Z]/g, '-$&')
      .toLowerCase();
  }

  /** Reading this starts a connection if there is none. */
  get isReady(): boolean {
    return this.client.getChannel().getConnectivityState(true) === connectivityState.READY;
  }

  /** Sends a call over the lane, or as a unary call if the request is large or the lane is full. */
  overLane(method: MethodDefinition, request: Uint8Array, context: CallContext): Promise<Uint8Array> {
    if (request.length > LANE.callBytes) return this.unary(method, request, context);
    if (!this.lane || this.lane.isEnded) this.lane = new LaneClient(this.client, this.metadata(), this.name);
    if (!this.lane.hasRoom) return this.unary(method, request, context);
    return this.lane.call(method.name, request, context);
  }

  unary(method: MethodDefinition, request: Uint8Array, context: CallContext): Promise<Uint8Array> {
    const { requestId, traceparent, deadline, signal } = context;
    return new Promise((resolve, reject) => {
      const metadata = this.metadata();
      metadata.set(REQUEST_ID, requestId);
      if (traceparent) metadata.set('traceparent', traceparent);
      const cancel = (): void => call.cancel();
      const call = this.client.makeUnaryRequest(
        pathOf(this.service, method),
        bufferOf,
        (bytes) => bytes,
        request,
        metadata,
        { deadline },
        (error, answer) => {
          signal?.removeEventListener('abort', cancel);
          if (error) reject(errorOf(this.name, error));
          else resolve(answer ?? new Uint8Array());
        },
      );
      if (signal?.aborted) cancel();
      else signal?.addEventListener('abort', cancel);
    });
  }

  /** Calls that were already sent are still answered. */
  close(): void {
    this.lane?.end();
    this.client.close();
  }

  private metadata(): Metadata {
    const metadata = new Metadata();
    metadata.set('authorization', `Bearer ${this.credential}`);
    return metadata;
  }
}
