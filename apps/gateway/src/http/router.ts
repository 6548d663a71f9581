import { Injectable } from '@nestjs/common';
import { DiscoveryService } from '@nestjs/core';
import { RequestError } from '@sallyport/contracts/proto';
import { traceparentOf } from '@sallyport/platform/grpc';
import { endOfTurn, idsOf, Logger, Settings } from '@sallyport/platform/runtime';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { Exchange } from '../exchange';
import { RateLimiter } from '../limits/rate-limiter';
import { BodyWorkers } from '../workers/body-workers';
import { Admission, type Admitted } from './admission';
import { OtherAnswer } from './answers';
import { signalOf } from './connections';
import { Download } from './download';
import { type Endpoint, type Endpoints, type KeyedEndpoint, type RawEndpoint, ServesEndpoints } from './endpoint';
import { EventStream } from './event-stream';
import { parseBody } from './parse-body';
import { refuse, respond } from './respond';

type Handler = (request: FastifyRequest, reply: FastifyReply) => void;

/** Answers in a hook that never hands the request on, so that its body is left unread until its sender is known. */
function beforeBody(handler: Handler): { onRequest: Handler; handler: Handler } {
  return { onRequest: (request, reply) => handler(request, reply), handler };
}

/** Puts every module's endpoints on Fastify, and turns what their handlers give or throw into answers. */
@Injectable()
export class Router {
  constructor(
    private readonly discovery: DiscoveryService,
    private readonly admission: Admission,
    private readonly workers: BodyWorkers,
    private readonly rateLimiter: RateLimiter,
    private readonly settings: Settings,
    private readonly logger: Logger,
  ) {}

  mount(fastify: FastifyInstance): void {
    const providers = this.discovery.getProviders({ metadataKey: ServesEndpoints.KEY });
    for (const endpoint of providers.flatMap(({ instance }) => (instance as Endpoints).endpoints)) {
      const { methods, path } = endpoint.route;
      const url = path.replace(/\{(\w+)\}/g, ':$1');
      const serve: Handler = (request, reply) => void this.serve(endpoint, request, reply);
      fastify.route({ method: [...methods], url, ...beforeBody(serve) });
    }
    fastify.all(
      '*',
      beforeBody(({ method }, reply) =>
        refuse(reply, {
          kind: 'not_found',
          message: `no route takes ${method} at this path; GET /openapi.json lists them all`,
        }),
      ),
    );
  }

  private async serve(endpoint: Endpoint, request: FastifyRequest, reply: FastifyReply): Promise<void> {
    try {
      if ('answer' in endpoint) return respond(reply, 200, await endpoint.answer(request.id));
      const response = await this.handle(endpoint, request, reply);
      if (response instanceof EventStream || response instanceof Download)
        return await response.sendTo(reply, this.settings.providerTimeouts.idleMs);
      if (response instanceof OtherAnswer) return respond(reply, response.status, response.body);
      const status = 'handle' in endpoint ? endpoint.statusOf?.(response) : undefined;
      respond(reply, status ?? endpoint.route.statuses?.[0] ?? 200, response);
    } catch (error) {
      if (error instanceof RequestError && !reply.raw.headersSent) return refuse(reply, error);
      const ids = idsOf({ requestId: request.id, traceparent: traceparentOf(request.headers.traceparent) });
      this.logger.fault('a request failed', error, { route: endpoint.route.id, ...ids });
      if (reply.raw.headersSent) reply.raw.destroy();
      else if ('handle' in endpoint && endpoint.faultBody) respond(reply, 500, endpoint.faultBody(request.id));
      else refuse(reply, { kind: 'fault', message: 'internal error' });
    }
  }

  private async handle(
    endpoint: KeyedEndpoint | RawEndpoint,
    request: FastifyRequest,
    { raw }: FastifyReply,
  ): Promise<unknown> {
    const startedAt = performance.now();
    const { headers, id: requestId } = request;
    const signal = signalOf(request.raw.socket);
    await endOfTurn();
    const admitted = await this.admission.admit(endpoint.route, request);
    const exchange: Exchange = {
      principal: admitted.principal,
      requestId,
      startedAt,
      header: (name) => headers[name]?.toString().trim() || undefined,
      traceparent: traceparentOf(headers.traceparent),
      signal,
      responseHeaders: {},
    };
    try {
      return await ('handleRaw' in endpoint
        ? endpoint.handleRaw(exchange, admitted.bytes)
        : this.parseAndHandle(endpoint, exchange, admitted));
    } finally {
      for (const [name, value] of Object.entries(exchange.responseHeaders)) raw.setHeader(name, value);
    }
  }

  private async parseAndHandle(
    endpoint: KeyedEndpoint,
    exchange: Exchange,
    { params, query, bytes }: Admitted,
  ): Promise<unknown> {
    const { route, rawFields } = endpoint;
    const input = { bytes, routeId: route.id, rawFields, maxDepth: this.settings.limits.jsonDepth };
    const parsed = route.body
      ? await this.workers.run(parseBody, input, bytes.length, exchange.principal.id)
      : { body: undefined };
    if (route.metered) await this.rateLimiter.admit(exchange);
    return endpoint.handle(exchange, { params, query, ...parsed });
  }
}
