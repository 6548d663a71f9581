import { Injectable } from '@nestjs/common';
import { isAtLeast, isRequestError, RequestError } from '@sallyport/contracts/proto';
import { Settings } from '@sallyport/platform/runtime';
import { type AnswerOptions, FORMATS } from '@sallyport/proxy/formats';
import { ProviderFailure } from '@sallyport/proxy/upstreams';
import type { Exchange } from '../exchange';
import { JsonText, type OtherAnswer } from '../http/answers';
import { type Endpoints, type RawEndpoint, ServesEndpoints } from '../http/endpoint';
import { EventStream } from '../http/event-stream';
import { RateLimiter } from '../limits/rate-limiter';
import { BodyWorkers } from '../workers/body-workers';
import { AnswerGuards } from './answer/answer-guard';
import { streamingOf } from './answer/framing';
import { Relay } from './answer/relay';
import { StreamPacer } from './answer/stream-pacer';
import { Block, blockOf } from './blocks';
import { PROXY_ENDPOINTS, type ProxyEndpoint } from './endpoints';
import { errorAnswer, errorFields } from './errors';
import { type ProxyContext, setPolicyHeaders } from './proxy-context';
import { ProxyRecorder } from './proxy-recorder';
import { editAndTranslate } from './request/edit';
import { extractRequest } from './request/extract';
import { planRequest } from './request/plan';
import { ProxyDecider } from './request/proxy-decider';
import { Failover } from './upstream/failover';
import { UpstreamCaller } from './upstream/upstream-caller';

type Answer = JsonText | EventStream | OtherAnswer;

/** Serves the proxy's routes. All of them take the one path that `serve` shows. */
@Injectable()
@ServesEndpoints()
export class ProxyService implements Endpoints {
  readonly endpoints = PROXY_ENDPOINTS.map((endpoint): RawEndpoint => ({
    route: endpoint.route,
    handleRaw: (exchange, bytes) => this.serve(endpoint, exchange, bytes),
  }));

  private readonly pacer: StreamPacer;

  constructor(
    private readonly workers: BodyWorkers,
    private readonly rateLimiter: RateLimiter,
    private readonly decider: ProxyDecider,
    private readonly failover: Failover,
    private readonly upstream: UpstreamCaller,
    private readonly guards: AnswerGuards,
    private readonly recorder: ProxyRecorder,
    private readonly settings: Settings,
  ) {
    this.pacer = new StreamPacer(settings.streamPaceMs);
  }

  private async serve(endpoint: ProxyEndpoint, exchange: Exchange, bytes: Uint8Array): Promise<Answer> {
    const { api, route } = endpoint;
    const { limits } = this.settings;

    // 1. Identify. The router has done this, as it does for every route.
    const { principal } = exchange;
    const { org } = principal;

    // 2. Extract the segments. A request that is not valid does not count against the caller's limits.
    const body = { api, bytes, routeId: route.id, maxDepth: limits.jsonDepth, extraFields: org.catalog.extraFields };
    const request = await this.workers.run(
      extractRequest,
      { body, limits, mayBeHeld: org.holdsRequests },
      bytes.length,
      principal.id,
    );
    await this.rateLimiter.admit(exchange);

    // 3. Decide, and meanwhile check that a record can be written.
    const canRecord = this.recorder.canRecord();
    const context = await this.decider.decide(endpoint, exchange, request);
    try {
      const { inspected } = context;
      if (inspected.decision.action === 'CANCEL') return await this.cancel(context, request.options);
      if (isAtLeast(inspected.decision.action, 'REQUIRE_APPROVAL'))
        throw blockOf(inspected, org, inspected.request.paths);
      if (!(await canRecord))
        throw new RequestError('unavailable', 'audit records cannot be made durable, so no provider is called');

      const answer = await this.failover.firstAnswer(context, {
        // 4. Edit, and 5. translate, for each model that is tried.
        prepare: async (target, { edits }) => {
          const plan = planRequest(principal, api, request.nestedModels, target);
          const outgoing = await this.workers.run(editAndTranslate, { body, edits, plan }, bytes.length, principal.id);
          return this.upstream.sign(context, target, outgoing);
        },
        // 6. Call upstream.
        call: (target, signed) => this.upstream.call(context, target, signed),
      });

      // 7. Guard the answer, and 8. record. For a stream, the relay does both as it goes.
      const guard = this.guards.for(context, answer);
      if ('stream' in answer) return this.relay(context, new Relay(context, answer, guard, this.pacer));
      const guarded = await guard.guardWhole(answer.body, answer.extracted);
      await this.recorder.record(context);
      return new JsonText(guarded);
    } catch (error) {
      return this.fail(context, error);
    }
  }

  private relay(context: ProxyContext, relay: Relay): EventStream {
    return new EventStream((send) => relay.run(send, (error) => this.recorder.record(context, error)), context.signal);
  }

  /** Gives the empty answer of a request that policy cancelled. */
  private async cancel(context: ProxyContext, options: AnswerOptions): Promise<Answer> {
    const { exchange, endpoint, requested } = context;
    await this.recorder.record(context);
    const whole = FORMATS[endpoint.api].cancelled(exchange.requestId, requested.model, options);
    if (!options.isStreamed) return new JsonText(JSON.stringify(whole));
    const { streaming, framing } = streamingOf(endpoint.api);
    const events = streaming.eventsOf(whole, options).map((event) => framing.eventOf(event));
    return new EventStream((send) => send([...events, ...framing.ending]));
  }

  /** Records a request that was blocked or has failed, and gives its error. */
  private async fail(context: ProxyContext, error: unknown): Promise<Answer> {
    const { exchange, endpoint } = context;
    const rejection = error instanceof ProviderFailure ? error.rejection : undefined;
    if (rejection) await this.guards.redactError(context, rejection.error);
    if (rejection?.retryAfter) exchange.responseHeaders['retry-after'] = rejection.retryAfter;
    if (isRequestError(error, 'unavailable')) exchange.responseHeaders['retry-after'] ??= '1';
    const { outcome } = errorFields(exchange, error);
    if (outcome)
      setPolicyHeaders(exchange, {
        action: outcome,
        decidingRule: error instanceof Block ? error.details.ruleId : undefined,
      });
    await this.recorder.record(context, error);
    return errorAnswer(FORMATS[endpoint.api].family, error, exchange.requestId);
  }
}
