import { Injectable } from '@nestjs/common';
import { familyOf, type ProxyRequest } from '@sallyport/contracts/http-api';
import { isAtLeast, RequestError } from '@sallyport/contracts/proto';
import { Bus } from '@sallyport/platform/bus';
import { asObject, hasLongNumbers, type JsonObject, parseExact, stringifyExact } from '@sallyport/platform/json';
import { giveWay, idsOf, Logger, LONG_TEXT, Settings } from '@sallyport/platform/runtime';
import { Telemetry } from '@sallyport/platform/telemetry';
import { filtersFor } from '@sallyport/policy/pipeline';
import { editRequest, PlaceholderMap, replaceInProxy, segmentsOf, type Texts } from '@sallyport/proxy/stream-redaction';
import { type ProviderAnswer, ProviderFailure } from '@sallyport/proxy/upstreams';
import { Attachments } from '../attachments/attachments';
import type { Exchange } from '../exchange';
import { endpoint, type Endpoints, JsonText, type OtherAnswer } from '../http/endpoint';
import { EventStream } from '../http/event-stream';
import { Decider } from '../inspection/decider';
import { Block, blockOf } from './blocks';
import { destinationOf } from './candidates';
import { Dispatcher } from './dispatcher';
import { PROXY_ENDPOINTS, type ProxyEndpoint } from './endpoints';
import { errorAnswer, errorFields, isExpected } from './errors';
import { InFlight } from './in-flight';
import { ModelNames } from './model-names';
import { ProxyContext } from './proxy-context';
import { Relay } from './relay';
import { ResponseChecks } from './response-check';
import { StreamPacer } from './stream-pacer';

type Answer = JsonText | EventStream | OtherAnswer;

function isLong({ bodyText = '' }: Exchange): boolean {
  return bodyText.length > LONG_TEXT;
}

/** The one way through the proxy, which every door takes. */
@Injectable()
export class ProxyService implements Endpoints {
  readonly endpoints = PROXY_ENDPOINTS.map((door) =>
    endpoint(door.route, (exchange, { body }) => this.answer(door, exchange, body)),
  );

  private readonly beat: StreamPacer;

  constructor(
    private readonly decider: Decider,
    private readonly attachments: Attachments,
    private readonly dispatcher: Dispatcher,
    private readonly checks: ResponseChecks,
    private readonly inFlight: InFlight,
    private readonly names: ModelNames,
    private readonly bus: Bus,
    private readonly settings: Settings,
    private readonly logger: Logger,
    private readonly telemetry: Telemetry,
  ) {
    this.beat = new StreamPacer(settings.streamBeatMs);
  }

  private async answer(door: ProxyEndpoint, exchange: Exchange, body: ProxyRequest): Promise<Answer> {
    const { org } = exchange.principal;
    const requested = org.catalog.resolve(body.model);
    if (!requested)
      throw new RequestError(
        'not_found',
        'the model is not known or not active; GET /v1/models lists the catalogue',
        'model_not_found',
      );
    await this.names.requireClean(exchange, requested);
    const { bodyText = '' } = exchange;
    const exact = hasLongNumbers(bodyText) ? asObject(parseExact(bodyText)) : body;
    if (isLong(exchange)) await giveWay();
    const request = door.kept?.(exact, org.catalog) ?? exact;
    const texts = door.format.requestTexts(request);
    const canRecord = this.bus.canAppend();
    const read = await this.attachments.readInline(exchange, texts.files);
    const files = read.texts.map((text) => ({ text, source: 'attachment' as const }));
    const parts = [...texts.fields, ...texts.files];
    const pathOf = (segment: number): string | undefined => parts[segment]?.path;
    const ruling = await this.decider.decide(exchange, {
      door: door.action,
      segments: segmentsOf([...texts.fields, ...files], 'prompt'),
      filesFrom: texts.fields.length,
      failed: read.failed,
      uninspected: [...texts.uninspected, ...read.uninspected],
      replace: replaceInProxy,
      pathOf,
      waitsFor: 'acting',
      labels: { user: door.userOf(request) },
      target: destinationOf(requested),
      identity: request.messages ?? request.input,
    });

    const passage = new ProxyContext(exchange, requested, ruling, this.inFlight.enter(exchange));
    try {
      const { action } = ruling.decision;
      if (action === 'CANCEL') return await this.cancel(door, passage, request);
      if (isAtLeast(action, 'REQUIRE_APPROVAL')) throw blockOf(ruling, org, pathOf);
      if (!(await canRecord))
        throw new RequestError('unavailable', 'audit records cannot be made durable, so no provider is called');
      if (isLong(exchange)) await giveWay();
      return await this.forward(door, passage, request, texts);
    } catch (error) {
      return this.fail(door, passage, error);
    }
  }

  private async forward(
    door: ProxyEndpoint,
    passage: ProxyContext,
    request: JsonObject,
    { fields }: Texts,
  ): Promise<Answer> {
    const { org, groupIds } = passage.exchange.principal;
    const instructions = filtersFor(org, groupIds).flatMap(({ config }) => config.instruction ?? []);
    const additions = { instructions, maxTokens: org.settings.max_tokens_limit };
    let placeholders = new PlaceholderMap([]);
    const answer = await this.dispatcher.dispatch<ProviderAnswer>(passage, (target, { edits }) => {
      placeholders = editRequest(fields, edits);
      const call = door.call(passage.exchange, target, request, additions, this.settings.limits);
      return {
        written: isLong(passage.exchange) ? call.writeAhead() : undefined,
        send: (egress) =>
          this.telemetry.callProvider(call, egress, passage.signal, door.format, passage.exchange.traceparent),
      };
    });

    const check = this.checks.for(passage, placeholders);
    const { format } = door;
    if ('stream' in answer) {
      const relay = new Relay(door, passage, check, answer.stream, {
        request,
        beat: this.beat,
        onFault: (error) => this.logFault(passage, error),
      });
      return new EventStream((send) => relay.run(send), passage.signal);
    }
    const { whole } = answer;
    passage.usage = format.usageOf(whole);
    if (check.isEnforcing) format.dropTokens?.(whole);
    const calls = format.toolCallsOf?.(whole);
    await check.editWhole(format.responseTexts(whole, request));
    await check.judgeToolCalls(calls ?? [], format.toolCallsOf?.(whole) ?? []);
    await passage.record();
    return new JsonText(stringifyExact(whole));
  }

  private async cancel(
    { format, framing }: ProxyEndpoint,
    passage: ProxyContext,
    request: JsonObject,
  ): Promise<Answer> {
    await passage.record();
    const whole = format.cancelled(passage.exchange.requestId, passage.requested.model, request);
    if (!request.stream || !format.streaming || !framing) return new JsonText(JSON.stringify(whole));
    const events = format.streaming.eventsOf(whole, request).map((event) => framing.eventOf(event));
    return new EventStream((send) => send([...events, ...framing.ending]));
  }

  private async fail({ route }: ProxyEndpoint, passage: ProxyContext, error: unknown): Promise<Answer> {
    const { exchange } = passage;
    this.logFault(passage, error);
    if (error instanceof ProviderFailure && error.refusal)
      await this.checks.for(passage, new PlaceholderMap([])).cleanError(error.refusal.error);
    const fields = errorFields(exchange, error);
    const retryAfter = error instanceof ProviderFailure ? error.refusal?.retryAfter : undefined;
    if (retryAfter) exchange.responseHeaders['retry-after'] = retryAfter;
    if (fields.outcome)
      passage.announce({
        action: fields.outcome,
        decidingRule: error instanceof Block ? error.details.ruleId : undefined,
      });
    await passage.record(fields);
    return errorAnswer(familyOf(route.path) === 'anthropic' ? 'anthropic' : 'openai', error, exchange.requestId);
  }

  private logFault({ exchange }: ProxyContext, error: unknown): void {
    if (!isExpected(error)) this.logger.fault('a proxied request failed', error, idsOf(exchange));
  }
}
