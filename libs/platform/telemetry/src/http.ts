import { idsOf } from '@sallyport/platform/runtime';
import type { FastifyInstance } from 'fastify';
import { inMs, type Instruments, secondsSince } from './instruments';

const METHODS = new Set(['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS']);
/** Asked every few seconds, by machines. They are counted, but neither traced nor logged. */
const PROBES = new Set(['/health', '/ready']);
/** What nginx, and so most dashboards, call a request whose client left before it was answered. */
const CLIENT_LEFT = 499;

/** A request is known by its route's pattern. Its path and query are the caller's text. */
export function watchHttp({ tracer, metrics, requestLog }: Instruments, fastify: FastifyInstance): void {
  fastify.addHook('onRequest', (request, { raw }, done) => {
    const start = performance.now();
    const { id: requestId, headers } = request;
    const method = METHODS.has(request.method) ? request.method : '_OTHER';
    const pattern = request.routeOptions.url;
    const route = pattern === '*' ? undefined : pattern;
    const isProbe = PROBES.has(route ?? '');
    const verb = method === '_OTHER' ? 'HTTP' : method;
    const span = isProbe
      ? undefined
      : tracer?.start(route ? `${verb} ${route}` : verb, 'SERVER', headers.traceparent?.toString(), {
          'http.request.method': method,
          'http.route': route,
          'url.scheme': 'http',
          'sallyport.request_id': requestId,
        });
    if (span) headers.traceparent = span.traceparent;
    metrics?.openRequests.inc();

    raw.once('close', () => {
      const status = raw.headersSent ? raw.statusCode : CLIENT_LEFT;
      const seconds = secondsSince(start);
      const labels = { method, route: route ?? 'unmatched' };
      span?.set({ 'http.response.status_code': status });
      span?.end(status >= 500 ? String(status) : undefined);
      metrics?.openRequests.dec();
      metrics?.requests.inc({ ...labels, status });
      metrics?.requestSeconds.observe(labels, seconds);
      if (isProbe) return;
      requestLog?.debug('a request ended', {
        ...idsOf({ requestId, traceparent: headers.traceparent?.toString() }),
        ...labels,
        status,
        duration_ms: inMs(seconds),
      });
    });
    done();
  });
}
