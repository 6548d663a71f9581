import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { endOfTurn, Settings } from '@sallyport/platform/runtime';
import { type ProviderSpan, Telemetry } from '@sallyport/platform/telemetry';
import type { Api } from '@sallyport/proxy/formats';
import {
  asProviderFailure,
  Egress,
  type HttpRequest,
  type Reply,
  requireSuccess,
  type Target,
} from '@sallyport/proxy/upstreams';

export interface ProviderCall {
  readonly target: Target;
  readonly api: Api;
  readonly request: HttpRequest;
  readonly signal: AbortSignal;
  readonly traceparent?: string;
}

/** Makes the gateway's calls to providers, for the proxy and for the LLM judge. */
@Injectable()
export class ProviderClient implements OnApplicationShutdown {
  private readonly egress: Egress;

  constructor(
    private readonly telemetry: Telemetry,
    settings: Settings,
  ) {
    this.egress = new Egress(settings);
  }

  /**
   * Sends a request, and gives a successful reply to `read`, which must end the span unless it throws. A provider that gives
   * no usable answer causes a `ProviderFailure`.
   */
  async call<Answer>(
    { target, api, request: { url, headers, body }, signal, traceparent }: ProviderCall,
    read: (reply: Reply, span?: ProviderSpan) => Promise<Answer>,
  ): Promise<Answer> {
    const span = this.telemetry.startProviderCall({
      kind: target.provider.kind,
      model: target.entry?.model_id,
      api,
      url,
      traceparent,
    });
    try {
      const sent = span?.traceparent ? { traceparent: span.traceparent, ...headers } : headers;
      const reply = await this.egress.post(url, sent, body, signal);
      span?.responded(reply.status);
      await endOfTurn();
      await requireSuccess(reply, target);
      return await read(reply, span);
    } catch (error) {
      span?.end(signal.aborted ? 'cancelled' : 'failed');
      throw asProviderFailure(error);
    }
  }

  onApplicationShutdown(): Promise<void> {
    return this.egress.close();
  }
}
