import type { ServiceDefinition } from '@sallyport/contracts/proto';
import type { AuditRecord } from '@sallyport/platform/audit-records';
import type { Bus, RecordHandler } from '@sallyport/platform/bus';
import type { WireFormat } from '@sallyport/proxy/formats';
import type { Egress, ProviderAnswer, ProviderCall } from '@sallyport/proxy/upstreams';
import type { FastifyInstance } from 'fastify';
import type { StateReaders } from './state-readers';

export interface ProviderTrip {
  readonly egress: Egress;
  readonly signal: AbortSignal;
  /** That of the answer. */
  readonly format: Pick<WireFormat, 'usageOf'>;
  readonly traceparent?: string;
}

/**
 * Where the services meet spans and metrics. This class is telemetry switched off: it adds nothing to what it is given,
 * and only passes calls on. `startTelemetry` gives a subclass when something is on.
 */
export class Telemetry {
  /** Puts each request's own span in its `traceparent` header, where handlers find it. */
  watchHttp(_fastify: FastifyInstance): void {}

  /** Replaces the methods of `api`, through which this process calls a service. */
  watchCalls(_service: ServiceDefinition, _api: object): void {}

  /** Replaces the methods of `api`, with which this process answers gRPC. */
  watchHandlers(_service: ServiceDefinition, _api: object): void {}

  /** State that is read at each scrape. */
  watchState(_readings: Partial<StateReaders>): void {}

  watchStoring(_bus: Bus, handler: RecordHandler): RecordHandler {
    return handler;
  }

  /** Makes a decision's record durable. `body` is its canonical form. */
  append(bus: Bus, _record: AuditRecord, body: string, _traceparent?: string): Promise<void> {
    return bus.append(body);
  }

  callProvider(
    call: ProviderCall,
    egress: Egress,
    signal: AbortSignal,
    _format: ProviderTrip['format'],
    _traceparent?: string,
  ): Promise<ProviderAnswer> {
    return call.send(egress, signal);
  }

  close(): Promise<void> {
    return Promise.resolve();
  }
}
