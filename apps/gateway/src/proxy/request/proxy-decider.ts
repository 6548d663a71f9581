import { Injectable } from '@nestjs/common';
import { replaceInProxy, segmentsOf } from '@sallyport/proxy/stream-redaction';
import { Attachments } from '../../attachments/attachments';
import type { Exchange } from '../../exchange';
import { Decider } from '../../inspection/decider';
import type { ProxyEndpoint } from '../endpoints';
import { InFlight } from '../in-flight';
import { type ProxyContext, setPolicyHeaders } from '../proxy-context';
import { destinationOf } from '../upstream/candidates';
import type { ExtractedRequest } from './extract';
import { ModelNames } from './model-names';

/** The proxy's decide stage: it finds the model, has the request's files read, and asks the decider. */
@Injectable()
export class ProxyDecider {
  constructor(
    private readonly models: ModelNames,
    private readonly attachments: Attachments,
    private readonly decider: Decider,
    private readonly inFlight: InFlight,
  ) {}

  /** Once this has returned, the request must be recorded, however it ends. */
  async decide(endpoint: ProxyEndpoint, exchange: Exchange, request: ExtractedRequest): Promise<ProxyContext> {
    const requested = await this.models.resolve(exchange, request.model);
    const read = await this.attachments.readInline(exchange, request.files);
    const files = segmentsOf(
      read.texts.map((text) => ({ text, source: 'attachment' })),
      'prompt',
    );
    const inspected = await this.decider.decide(exchange, {
      action: endpoint.action,
      segments: request.segments.concat(files),
      paths: request.paths.concat(request.files.map(({ label }) => label)),
      filesFrom: request.segments.length,
      failed: read.failed,
      uninspected: request.uninspected.concat(read.uninspected),
      replace: replaceInProxy,
      isProxied: true,
      labels: { user: request.user },
      destination: destinationOf(requested),
      approvedJson: request.conversationJson,
    });
    setPolicyHeaders(exchange, inspected.decision);
    return {
      exchange,
      endpoint,
      requested,
      inspected,
      signal: this.inFlight.enter(exchange),
      skipped: [],
      toolVerdicts: [],
    };
  }
}
