import { hostname } from 'node:os';
import { ROOT_CONTEXT, SpanKind, SpanStatusCode, trace, TraceFlags } from '@opentelemetry/api';
import { core, NodeSDK, resources } from '@opentelemetry/sdk-node';
import { type Logger, succeedsWithin, type TracesEndpoint, VERSION } from '@sallyport/platform/runtime';
import type { Component } from './component';
import type { Tracer } from './instruments';

/** All that a stop has to spare once its slowest request has been cut off. */
const FLUSH_MS = 750;
const COMPLAIN_EVERY_MS = 60_000;

/** The SDK reads the other `OTEL_*` variables itself. Parents are passed by hand, so it keeps no context. */
export function startTracing(component: Component, endpoint: TracesEndpoint, logger: Logger): Tracer {
  // The SDK would take a value with quotes around it for a bad one, and send to its default address.
  process.env[endpoint.variable] = endpoint.url;
  process.env.OTEL_EXPORTER_OTLP_TRACES_PROTOCOL = endpoint.protocol;
  const own = resources.resourceFromAttributes({
    'service.name': component === 'serve' ? 'sallyport' : `sallyport-${component}`,
    'service.version': VERSION,
    'service.instance.id': `${hostname()}:${process.pid}`,
    'sallyport.component': component,
  });
  const sdk = new NodeSDK({
    resource: resources.defaultResource().merge(own),
    resourceDetectors: [resources.envDetector],
    // The SDK takes null for none, though its types do not say so. Its default would slow every promise.
    contextManager: null as never,
    textMapPropagator: null,
    metricReaders: [],
    logRecordProcessors: [],
  });
  let quietUntil = 0;
  core.setGlobalErrorHandler((error) => {
    if (performance.now() < quietUntil) return;
    quietUntil = performance.now() + COMPLAIN_EVERY_MS;
    logger.outage('spans cannot be exported, and are dropped', error);
  });
  sdk.start();
  const tracer = trace.getTracer('sallyport', VERSION);

  return {
    start(name, kind, parent, attributes, startTime) {
      const remote = parent === undefined ? null : core.parseTraceParent(parent);
      const context = remote ? trace.setSpanContext(ROOT_CONTEXT, { ...remote, isRemote: true }) : ROOT_CONTEXT;
      const span = tracer.startSpan(name, { kind: SpanKind[kind], attributes, startTime }, context);
      const { traceId, spanId, traceFlags } = span.spanContext();
      return {
        traceparent: `00-${traceId}-${spanId}-${traceFlags.toString(16).padStart(2, '0')}`,
        isSampled: (traceFlags & TraceFlags.SAMPLED) !== 0,
        set: (more) => void span.setAttributes(more),
        end(errorType) {
          if (errorType) span.setAttribute('error.type', errorType).setStatus({ code: SpanStatusCode.ERROR });
          span.end();
        },
      };
    },
    close: async () => void (await succeedsWithin(FLUSH_MS, sdk.shutdown())),
  };
}
