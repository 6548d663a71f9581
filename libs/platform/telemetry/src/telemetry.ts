import type { ServiceDefinition } from '@sallyport/contracts/proto';
import type { AuditRecord } from '@sallyport/platform/audit-records';
import type { Bus, RecordHandler } from '@sallyport/platform/bus';
import type { FastifyInstance } from 'fastify';
import type { ProviderCallFacts, ProviderSpan } from './provider-span';
import type { StateReaders } from './state-readers';

/**
 * The services report their work here, and this class turns it into spans and metrics. It observes, and makes no call of its
 * own. This base class is telemetry switched off; `startTelemetry` returns a subclass when something is on.
 */
export class Telemetry {
  /** Puts each request's own span in its `traceparent` header, where handlers find it. */
  watchHttp(_fastify: FastifyInstance): void {}

  /** Replaces the methods of `api`, through which this process calls a service. */
  watchCalls(_service: ServiceDefinition, _api: object): void {}

  /** Replaces the methods of `api`, with which this process answers gRPC. */
  watchHandlers(_service: ServiceDefinition, _api: object): void {}

  /** Registers state that is read at each scrape. */
  watchState(_readings: Partial<StateReaders>): void {}

  watchStoring(_bus: Bus, handler: RecordHandler): RecordHandler {
    return handler;
  }

  /** Observes `append`, which makes a record durable. It is given the trace parent that is to travel with the record. */
  watchAppend(
    _bus: Bus,
    _record: AuditRecord,
    _traceparent: string | undefined,
    append: (traceparent?: string) => Promise<void>,
  ): Promise<void> {
    return append();
  }

  /** Returns the span to which a call to a provider reports its progress, or nothing if telemetry is off. */
  startProviderCall(_call: ProviderCallFacts): ProviderSpan | undefined {
    return undefined;
  }

  close(): Promise<void> {
    return Promise.resolve();
  }
}
