import { type CallContext, SERVICE_NAMES, type ServiceDefinition, SERVICES } from '@sallyport/contracts/proto';
import { idsOf } from '@sallyport/platform/runtime';
import { type Attributes, inMs, type Instruments, resultOf, secondsSince, type Span } from './instruments';

type Method = (request: unknown, context: CallContext) => Promise<unknown>;

/** Any other result is the caller's doing, or a step of the protocol. */
const FAILURES = new Set(['unavailable', 'fault']);

export function watchCalls(
  { tracer, metrics }: Instruments,
  service: ServiceDefinition,
  api: object,
  kind: 'CLIENT' | 'INTERNAL',
): void {
  const callee = shortName(service);
  replaceMethods(service, api, (call, method) => {
    const name = `${service.fullName}/${method}`;
    const attributes = kind === 'CLIENT' ? rpcAttributes(name) : {};
    return (request, context) => {
      // A call that no request caused, such as the readiness probe's, begins no trace.
      const span = context.traceparent ? tracer?.start(name, kind, context.traceparent, attributes) : undefined;
      return timed(
        () => call(request, span ? { ...context, traceparent: span.traceparent } : context),
        context,
        span,
        (result, seconds) => metrics?.callSeconds.observe({ callee, method, result }, seconds),
      );
    };
  });
}

export function watchHandlers(
  { tracer, metrics, requestLog }: Instruments,
  service: ServiceDefinition,
  api: object,
): void {
  const isPublic = !service.fullName.includes('.internal.');
  replaceMethods(service, api, (handle, method) => {
    const name = `${service.fullName}/${method}`;
    return (request, context) => {
      const { traceparent, requestId } = context;
      const span =
        isPublic || traceparent
          ? tracer?.start(name, 'SERVER', traceparent, { ...rpcAttributes(name), 'sallyport.request_id': requestId })
          : undefined;
      // The context is this call's own, and the transport logs a fault with it.
      if (span) Object.assign(context, { traceparent: span.traceparent });
      return timed(
        () => handle(request, context),
        context,
        span,
        (result, seconds) => {
          metrics?.handledSeconds.observe({ method, result }, seconds);
          if (isPublic)
            requestLog?.debug('a request ended', {
              ...idsOf(context),
              method: name,
              result,
              duration_ms: inMs(seconds),
            });
        },
      );
    };
  });
}

/** Wraps the methods in place, so that telemetry does not change Nest's modules or their shutdown order. */
function replaceMethods(service: ServiceDefinition, api: object, wrap: (method: Method, name: string) => Method): void {
  const methods = api as Record<string, Method | undefined>;
  for (const [key, { name }] of Object.entries(service.methods)) {
    const method = methods[key];
    if (!method) throw new Error(`${service.fullName} has no ${key}`);
    methods[key] = wrap(method.bind(api), name);
  }
}

async function timed(
  work: () => Promise<unknown>,
  context: CallContext,
  span: Span | undefined,
  count: (result: string, seconds: number) => void,
): Promise<unknown> {
  const start = performance.now();
  let result = 'ok';
  try {
    return await work();
  } catch (error) {
    result = resultOf(error, context.signal);
    throw error;
  } finally {
    count(result, secondsSince(start));
    span?.set({ 'sallyport.result': result });
    span?.end(FAILURES.has(result) ? result : undefined);
  }
}

function rpcAttributes(name: string): Attributes {
  return { 'rpc.system.name': 'grpc', 'rpc.method': name };
}

/** As the service's process is named. */
function shortName({ fullName }: ServiceDefinition): string {
  return SERVICE_NAMES.find((name) => SERVICES[name].fullName === fullName) ?? fullName;
}
