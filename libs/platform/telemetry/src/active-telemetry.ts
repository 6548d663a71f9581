import type { ServiceDefinition } from '@sallyport/contracts/proto';
import type { Bus, RecordHandler } from '@sallyport/platform/bus';
import type { FastifyInstance } from 'fastify';
import { watchCalls, watchHandlers } from './calls';
import type { Component } from './component';
import { watchHttp } from './http';
import type { Instruments } from './instruments';
import { type ProviderCallFacts, ProviderSpan } from './provider-span';
import { watchAppend, watchStoring } from './records';
import type { StateReaders } from './state-readers';
import { Telemetry } from './telemetry';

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

  override watchAppend(...given: Parameters<Telemetry['watchAppend']>): Promise<void> {
    return watchAppend(this.instruments, ...given);
  }

  override startProviderCall(call: ProviderCallFacts): ProviderSpan {
    return new ProviderSpan(this.instruments, call);
  }

  override async close(): Promise<void> {
    this.instruments.metrics?.close();
    await this.instruments.tracer?.close();
  }
}
