import { Injectable } from '@nestjs/common';
import { verify, type VerifyRequest, type VerifyResponse } from '@sallyport/contracts/http-api';
import type { Finding, Segment } from '@sallyport/contracts/proto';
import { applyEdits, type Edit } from '@sallyport/detection/text';
import { isKeyword, replaceByType, scoreOf, sensitiveShare } from '@sallyport/policy/pipeline';
import { Attachments } from '../../attachments/attachments';
import { elapsedMs, type Exchange } from '../../exchange';
import { endpoint, type Endpoints, ServesEndpoints } from '../../http/endpoint';
import { Decider } from '../../inspection/decider';
import { reasonOf } from '../../inspection/reason';
import { Recorder } from '../../inspection/recorder';
import { VERIFY_DECISIONS, VERIFY_STATUSES } from './decisions';
import { entitiesOf } from './entities';
import { Idempotency } from './idempotency';

/** An answer without the prompt, which a retry brings again. */
interface Judged {
  readonly answer: Omit<VerifyResponse, 'output' | 'modified_prompt'>;
  readonly edits: Edit[];
}

@Injectable()
@ServesEndpoints()
export class VerifyEndpoint implements Endpoints {
  readonly endpoints = [
    endpoint(verify, (exchange, { body }) => this.answer(exchange, body), {
      statusOf: ({ decision }) => VERIFY_STATUSES[decision],
      faultBody: (requestId) => ({ decision: 'ERROR', reason: 'internal error', output: '', request_id: requestId }),
    }),
  ];

  constructor(
    private readonly decider: Decider,
    private readonly recorder: Recorder,
    private readonly attachments: Attachments,
    private readonly idempotency: Idempotency,
  ) {}

  async answer(exchange: Exchange, request: VerifyRequest): Promise<VerifyResponse> {
    const judge = (): Promise<Judged> => this.judge(exchange, request);
    const { answer, edits } = await (request.dry_run ? judge() : this.idempotency.once(exchange, request, judge));
    const { decision, reason, ...rest } = answer;
    const output = VERIFY_STATUSES[decision] === 200 ? applyEdits(request.prompt, edits).text : '';
    return { decision, reason, output, modified_prompt: decision === 'MODIFIED' ? output : null, ...rest };
  }

  private async judge(exchange: Exchange, request: VerifyRequest): Promise<Judged> {
    const { prompt, agent_id, context, dry_run } = request;
    const { org } = exchange.principal;
    const { texts, failed, uninspected } = await this.attachments.read(exchange, request.attachments ?? []);
    const segments = [prompt, ...texts].map((text, index): Segment => ({
      text,
      source: index === 0 ? 'user' : 'attachment',
      location: 'prompt',
      unfinished: false,
    }));
    const inspected = await this.decider.decide(exchange, {
      action: 'verify',
      segments,
      filesFrom: 1,
      failed,
      uninspected,
      replace: replaceByType,
      paths: segments.map((_, segment) => (segment === 0 ? 'prompt' : `attachments[${segment - 1}]`)),
      labels: { agent_id, context },
      dryRun: dry_run ?? false,
    });
    const integrityHash = await this.recorder.recordDecision(exchange, inspected);

    const { findings, scores } = inspected;
    const { engine } = org.settings;
    const decision = VERIFY_DECISIONS[inspected.decision.action];
    const answer = {
      decision,
      reason: decision === 'PASSED' ? null : reasonOf(inspected, org),
      trace_id: inspected.header.trace_id,
      integrity_hash: integrityHash,
      approval_id: inspected.held?.approvalId,
      nge_policy_scores: {
        injection: scoreOf('PROMPT_INJECTION', scores),
        toxicity: scoreOf('TOXICITY', scores),
        off_topic: scoreOf('OFF_TOPIC', scores),
        pii_density: sensitiveShare(segments, findings),
      },
      detected_entities: entitiesOf(segments, inspected),
      deterministic_results: deterministicResults(findings),
      engine: engine === 'nge_local' && !org.usesScreen ? 'disabled' : engine,
      escalated_to_llm: engine === 'nge_fallback' ? inspected.detectorsRun.includes('llm_assist') : undefined,
      policies_evaluated: org.ruleIds,
      latency_ms: elapsedMs(exchange),
      degraded: inspected.degraded,
      uninspected: inspected.uninspected,
    };
    return {
      answer,
      edits: (inspected.edits[0] ?? []).map(({ start, end, replacement }) => ({ start, end, replacement })),
    };
  }
}

function deterministicResults(findings: readonly Finding[]): VerifyResponse['deterministic_results'] {
  const distinct = (pick: (finding: Finding) => string | undefined): string[] => [
    ...new Set(findings.flatMap((finding) => pick(finding) ?? [])),
  ];
  return {
    regex_matches: distinct((finding) =>
      isKeyword(finding) || finding.detector ? undefined : finding.rule.replaceAll('-', '_'),
    ),
    keyword_matches: distinct(({ keyword }) => keyword),
    blocklist_hits: distinct(({ type, breach }) => breach && `${type}:${breach}`),
  };
}
