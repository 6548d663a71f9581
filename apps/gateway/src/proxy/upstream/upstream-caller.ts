import { Injectable } from '@nestjs/common';
import { Settings } from '@sallyport/platform/runtime';
import type { ProviderSpan } from '@sallyport/platform/telemetry';
import { responseNeeds, type ResponseNeeds } from '@sallyport/policy/pipeline';
import type { AnswerOptions } from '@sallyport/proxy/formats';
import type { PlaceholderEntries } from '@sallyport/proxy/stream-redaction';
import { parseAnswer, translatorFor } from '@sallyport/proxy/translators';
import {
  type AnswerStream,
  type HttpRequest,
  openAnswerStream,
  ProviderFailure,
  readAll,
  readBytes,
  type Reply,
  signedRequest,
  streamOf,
  type Target,
} from '@sallyport/proxy/upstreams';
import { ProviderClient } from '../../upstreams/provider-client';
import { BodyWorkers } from '../../workers/body-workers';
import { type AnswerBody, extractAnswer, type ExtractedAnswer } from '../answer/answer-body';
import { streamingOf } from '../answer/framing';
import type { ProxyContext } from '../proxy-context';
import type { OutgoingRequest } from '../request/edit';

export interface SignedRequest {
  readonly outgoing: OutgoingRequest;
  readonly http: HttpRequest;
}

export interface WholeAnswer {
  readonly body: AnswerBody;
  readonly extracted: ExtractedAnswer;
}

export interface StreamedAnswer {
  readonly stream: AnswerStream;
  readonly options: AnswerOptions;
  /** The events report a usage that the client did not ask for. */
  readonly hidesUsage: boolean;
  /** The relay ends this span when it closes the stream. */
  readonly span?: ProviderSpan;
}

/** A provider's answer, with what the guard needs to know about it. */
export type ProviderAnswer = (WholeAnswer | StreamedAnswer) & {
  readonly needs: ResponseNeeds;
  readonly placeholders: PlaceholderEntries;
};

/** The call upstream stage, for one model. It reads enough of the answer to know that no fallback is needed. */
@Injectable()
export class UpstreamCaller {
  constructor(
    private readonly providers: ProviderClient,
    private readonly workers: BodyWorkers,
    private readonly settings: Settings,
  ) {}

  async sign({ exchange, endpoint }: ProxyContext, target: Target, outgoing: OutgoingRequest): Promise<SignedRequest> {
    const headers: Record<string, string> = {};
    for (const name of endpoint.passedHeaders ?? []) {
      const value = exchange.header(name);
      if (value) headers[name] = value;
    }
    return {
      outgoing,
      http: await signedRequest(target, translatorFor(outgoing.formats).api, outgoing.bytes, headers),
    };
  }

  call(
    { exchange, inspected, signal }: ProxyContext,
    target: Target,
    { outgoing, http }: SignedRequest,
  ): Promise<ProviderAnswer> {
    const { formats, options, placeholders } = outgoing;
    const { principal, traceparent } = exchange;
    const { bodyBytes, jsonDepth } = this.settings.limits;
    const call = { target, api: translatorFor(formats).api, request: http, signal, traceparent };
    return this.providers.call(call, async (reply, span): Promise<ProviderAnswer> => {
      const needs = responseNeeds(principal.org, inspected.subject);
      if (options.isStreamed) {
        const { stream, hasUsage } = await this.openStream(reply, target, outgoing);
        span?.streamOpened();
        return { needs, placeholders, stream, options, span, hidesUsage: hasUsage && Boolean(options.omitsUsage) };
      }
      const bytes = await readBytes(reply.body, bodyBytes);
      const body = { bytes, maxDepth: jsonDepth, formats, options, dropsTokens: needs.watch !== undefined };
      const extracted = await this.workers.run(extractAnswer, body, bytes.length, principal.id);
      if ('problem' in extracted) throw new ProviderFailure(extracted.problem);
      span?.answered();
      span?.end('ok', extracted.usage);
      return { needs, placeholders, body, extracted };
    });
  }

  /** `hasUsage` says that the events report the usage whether or not the request asked for it. */
  private async openStream(
    { headers, body }: Reply,
    target: Target,
    { formats }: OutgoingRequest,
  ): Promise<{ stream: AnswerStream; hasUsage: boolean }> {
    const { limits } = this.settings;
    const translator = translatorFor(formats);
    if (!/^application\/json/i.test(String(headers['content-type']))) {
      const stream = await openAnswerStream(body, target, translator.openStream(), limits);
      return { stream, hasUsage: translator.alwaysReportsUsage };
    }
    // Some servers answer in one piece whatever they are asked.
    const whole = translator.answer(parseAnswer(await readAll(body, limits.bodyBytes), limits.jsonDepth));
    return { stream: streamOf(streamingOf(formats.client).streaming.eventsOf(whole)), hasUsage: true };
  }
}
