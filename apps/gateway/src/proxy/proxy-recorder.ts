import { Injectable } from '@nestjs/common';
import { idsOf, Logger } from '@sallyport/platform/runtime';
import { nameOf } from '@sallyport/proxy/upstreams';
import { Recorder } from '../inspection/recorder';
import { toolFields } from './answer/tool-calls';
import { errorFields, isExpected } from './errors';
import { InFlight } from './in-flight';
import type { ProxyContext } from './proxy-context';

/** The record stage: it ends a proxied request by giving the recorder what the other stages left in its context. */
@Injectable()
export class ProxyRecorder {
  constructor(
    private readonly recorder: Recorder,
    private readonly inFlight: InFlight,
    private readonly logger: Logger,
  ) {}

  canRecord(): Promise<boolean> {
    return this.recorder.canRecord();
  }

  /** `error` is what stopped the request, if anything did. Only the first call writes a record. */
  record(context: ProxyContext, error?: unknown): Promise<unknown> {
    const { exchange, inspected, skipped, usage, response } = context;
    if (error !== undefined && !isExpected(error))
      this.logger.fault('a proxied request failed', error, idsOf(exchange));
    this.inFlight.leave(exchange);
    const requested = nameOf(context.requested);
    const fields = {
      usage,
      skipped: skipped.length > 0 ? skipped : undefined,
      requested_model: inspected.subject.model === requested ? undefined : requested,
      ...toolFields(context),
      ...(error === undefined ? {} : errorFields(exchange, error)),
    };
    return (context.recording ??= this.recorder.recordDecision(exchange, inspected, fields, response));
  }
}
