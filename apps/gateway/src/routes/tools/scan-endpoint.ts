import { Inject, Injectable } from '@nestjs/common';
import { type ContentRequest, scan, type Scanned } from '@sallyport/contracts/http-api';
import {
  type Finding,
  type FindThreatsResponse,
  type ScannerApi,
  type Segment,
  SERVICES,
  type Source,
  type SourceType,
} from '@sallyport/contracts/proto';
import { type DecisionFields, describeFindings } from '@sallyport/platform/audit-records';
import { Settings } from '@sallyport/platform/runtime';
import { callContext, type Exchange } from '../../exchange';
import { endpoint, type Endpoints, ServesEndpoints } from '../../http/endpoint';
import { Recorder } from '../../inspection/recorder';
import { requireTextLimit } from '../../inspection/text-limit';

const SOURCES: Partial<Record<SourceType, Source>> = {
  text: 'user',
  tool_args: 'tool_call',
  tool_output: 'tool_result',
};

@Injectable()
@ServesEndpoints()
export class ScanEndpoint implements Endpoints {
  readonly endpoints = [
    endpoint(scan, async (exchange, { body }) => ({
      ok: true as const,
      data: await this.answer(exchange, body),
      request_id: exchange.requestId,
    })),
  ];

  constructor(
    @Inject(SERVICES.scanner.fullName) private readonly scanner: ScannerApi,
    private readonly recorder: Recorder,
    private readonly settings: Settings,
  ) {}

  async answer(exchange: Exchange, { content, source_type, source_ref }: ContentRequest): Promise<Scanned> {
    const sourceType = source_type ?? 'text';
    const segment: Segment = {
      text: content,
      source: SOURCES[sourceType] ?? 'attachment',
      location: 'prompt',
      unfinished: false,
    };
    requireTextLimit(this.settings, [segment]);
    const request = { content, sourceType, caller: exchange.principal.id };
    const work = this.scanner.findThreats(request, callContext(exchange, this.settings.limits.callTimeoutMs));
    const { score, severity, threats, excerpt } = await this.recorder.recordToolCheck(exchange, 'scan', work, (found) =>
      fieldsOf(found, segment),
    );
    return {
      score,
      severity,
      findings: threats.map(({ patternId, severity, description, place }) => ({
        pattern_id: patternId,
        severity,
        description,
        location: place ?? null,
      })),
      redacted_excerpt: excerpt,
      source_type: sourceType,
      scanned_at: new Date().toISOString(),
      source_ref: source_ref ?? null,
    };
  }
}

/** A scan only reports, so its worst outcome is `LOG_ONLY`. Each pattern is a finding type of its own. */
function fieldsOf({ threats, score }: FindThreatsResponse, segment: Segment): Partial<DecisionFields> {
  const { source, location } = segment;
  const findings = threats.map(({ patternId, start, end }): Finding => ({
    type: patternId.toUpperCase(),
    category: 'attack',
    tier: 1,
    confidence: 1,
    rule: patternId,
    segment: 0,
    start,
    end,
    source,
    location,
  }));
  return { ...describeFindings(findings, [segment]), score, outcome: findings.length > 0 ? 'LOG_ONLY' : 'ALLOW' };
}
