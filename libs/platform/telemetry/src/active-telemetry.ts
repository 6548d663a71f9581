import type { ServiceDefinition } from '@sallyport/contracts/proto';
import type { AuditRecord } from '@sallyport/platform/audit-records';
import type { Bus, RecordHandler } from '@sallyport/platform/bus';
import type { Egress, ProviderAnswer, ProviderCall } from '@sallyport/proxy/upstreams';
import type { FastifyInstance } from 'fastify';
import { watchCalls, watchHandlers } from './calls';
import { watchHttp } from './http';
import type { Instruments } from './instruments';
import { callProvider } from './provider-calls';
import { append, watchStoring } from './records';
import type { Component } from './start';
import type { StateReaders } from './state-readers';
import { type ProviderTrip, Telemetry } from './telemetry';

export class ActiveTelemetry extends Telemetry {
  constructor(
    private readonly instruments: Instruments,
    private readonly component: Component,
  ) {
    super();
  }

  override watchHttp(fastify: FastifyInstance): void {
    watchHttp(this.instruments, fastify);
  }

  override watchCalls(service: ServiceDefinition, api: object): void {
    watchCalls(this.instruments, service, api, this.component === 'serve' ? 'INTERNAL' : 'CLIENT');
  }

  override watchHandlers(service: ServiceDefinition, api: object): void {
    watchHandlers(this.instruments, service, api);
  }

  override watchState(readers: Partial<StateReaders>): void {
    this.instruments.metrics?.state.add(readers);
  }

  override watchStoring(bus: Bus, handler: RecordHandler): RecordHandler {
    return watchStoring(this.instruments, bus, handler);
  }

  override append(bus: Bus, record: AuditRecord, body: string, traceparent?: string): Promise<void> {
    return append(this.instruments, bus, record, body, traceparent);
  }

  override callProvider(
    call: ProviderCall,
    egress: Egress,
    signal: AbortSignal,
    format: ProviderTrip['format'],
    traceparent?: string,
  ): Promise<ProviderAnswer> {
    return callProvider(this.instruments, call, { egress, signal, format, traceparent });
  }

  override async close(): Promise<void> {
    this.instruments.metrics?.close();
    await this.instruments.tracer?.close();
  }
}
