import { subscribe } from 'node:diagnostics_channel';
import { QUEUE_REFUSALS, VERSION } from '@sallyport/platform/runtime';
import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import type { Component } from './component';
import { StateGauges } from './state-gauges';

/** In seconds: from a call that stays in the process to a long stream. */
const QUICK = [0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10];
const ANY = [...QUICK.slice(1), 30, 120];
const SLOW = [0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 120, 600];
const MAX_MODELS = 100;

/** Every metric of a process. No label takes a value that a caller chose. */
export class Metrics {
  readonly registry = new Registry();
  readonly state = new StateGauges(this.registry);

  readonly requests = this.counter('http_requests_total', 'HTTP requests.', ['method', 'route', 'status']);
  readonly requestSeconds = this.histogram(
    'http_request_duration_seconds',
    'From the headers of a request to the last byte of its answer.',
    ['method', 'route'],
    ANY,
  );
  readonly openRequests = this.gauge('http_open_requests', 'HTTP requests in flight.');

  readonly callSeconds = this.histogram(
    'call_duration_seconds',
    "The gateway's calls to the other services.",
    ['callee', 'method', 'result'],
    QUICK,
  );
  readonly handledSeconds = this.histogram(
    'grpc_handled_duration_seconds',
    'The gRPC calls that this process answered.',
    ['method', 'result'],
    QUICK,
  );
  readonly queueRefusals = this.counter('queue_refusals_total', 'Work refused because a queue was full.', []);

  readonly decisions = this.counter('decisions_total', 'Decided requests.', ['door', 'outcome']);
  readonly spared = this.counter('spared_total', 'Actions that monitor mode did not take.', ['would_be']);
  readonly findings = this.counter('findings_total', 'Findings.', ['category', 'type', 'location']);
  readonly degraded = this.counter('degraded_total', 'Decisions made while something had failed.', ['cause']);
  readonly uninspected = this.counter('uninspected_total', 'Decisions with a part that no detector read.', ['door']);

  readonly providerCalls = this.counter('provider_calls_total', 'Calls to providers.', [
    'provider',
    'model',
    'operation',
    'result',
  ]);
  readonly providerSeconds = this.histogram(
    'provider_response_duration_seconds',
    "Until a provider's whole answer, or the first chunk of its stream.",
    ['provider', 'model'],
    SLOW,
  );
  readonly tokens = this.counter('provider_tokens_total', 'Tokens, as providers report them.', [
    'provider',
    'model',
    'type',
  ]);
  readonly openStreams = this.gauge('open_streams', "Providers' streams that are being relayed.");

  readonly appendSeconds = this.histogram(
    'audit_append_duration_seconds',
    'The wait for a record to be durable.',
    ['result'],
    QUICK,
  );
  readonly stored = this.counter('audit_stored_total', 'Records taken from the bus to be stored.', ['result']);

  private readonly models = new Set<string>();

  constructor(
    component: Component,
    /** Whether a finding type is the product's own, rather than an organization's. */
    readonly isBuiltInType: (type: string) => boolean,
    private readonly onClose: () => void,
  ) {
    this.registry.setDefaultLabels({ component });
    collectDefaultMetrics({ register: this.registry });
    this.gauge('build_info', 'Always 1.', ['version']).set({ version: VERSION }, 1);
    subscribe(QUEUE_REFUSALS.name, () => this.queueRefusals.inc());
  }

  /** Admins write the catalogue, so only so many of its names get series of their own. */
  modelLabel(catalogued: string | undefined): string {
    if (catalogued === undefined) return 'unlisted';
    if (this.models.size < MAX_MODELS) this.models.add(catalogued);
    return this.models.has(catalogued) ? catalogued : 'other';
  }

  close(): void {
    this.onClose();
  }

  private counter<Label extends string>(name: string, help: string, labelNames: Label[]): Counter<Label> {
    return new Counter({ name: `sallyport_${name}`, help, labelNames, registers: [this.registry] });
  }

  private gauge<Label extends string>(name: string, help: string, labelNames: Label[] = []): Gauge<Label> {
    return new Gauge({ name: `sallyport_${name}`, help, labelNames, registers: [this.registry] });
  }

  private histogram<Label extends string>(
    name: string,
    help: string,
    labelNames: Label[],
    buckets: number[],
  ): Histogram<Label> {
    return new Histogram({ name: `sallyport_${name}`, help, labelNames, buckets, registers: [this.registry] });
  }
}
