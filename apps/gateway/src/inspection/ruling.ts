import type { Held } from '@sallyport/contracts/http-api';
import { isAtLeast, type Segment, type Subject } from '@sallyport/contracts/proto';
import { type DecisionFields, describeFindings, type RecordHeader } from '@sallyport/platform/audit-records';
import { type BlockReason, inboundSources, type Inspection, type InspectionRequest } from '@sallyport/policy/pipeline';
import { elapsedMs, type Exchange } from '../exchange';
import type { GivenLabels } from './labels';

const MAX_UNINSPECTED = 200;

export type Destination = Pick<Subject, 'provider' | 'model'>;

/** A route's request, in the pipeline's terms. */
export interface Question extends Pick<
  InspectionRequest,
  | 'segments'
  | 'replace'
  | 'filesFrom'
  | 'failed'
  | 'uninspected'
  | 'canaryTokens'
  | 'wantDecoded'
  | 'pathOf'
  | 'waitsFor'
> {
  /** The `action` of the audit record. */
  readonly door: string;
  readonly labels?: GivenLabels;
  readonly dryRun?: boolean;
  /** The model that it is for. */
  readonly target?: Destination;
  /** What an approved request must repeat besides its text, such as its images. */
  readonly identity?: unknown;
}

/** An inspection, with what agents' limits and approvals made of it. */
export interface Outcome extends Inspection {
  /** The approval that the request now waits for. */
  readonly held?: Held;
  /** The approval that it came with, and that counted. */
  readonly approvalId?: string;
  /** With the findings of the models that run beside the provider call. */
  readonly finished?: Promise<Inspection>;
}

/** A decided request. It may be answered only after `record` has returned. */
export interface Ruling extends Outcome {
  readonly header: RecordHeader;
  /** Who asks, as policy saw it. */
  readonly subject: InspectionRequest['subject'];
  /** Makes the record durable, with what the route adds to it, and gives its integrity hash. */
  record(fields?: Partial<DecisionFields>, response?: InspectedResponse): Promise<string>;
  /** The same request, judged for another model. */
  forTarget(target: Destination): Promise<Ruling>;
  amended(changes: Partial<Outcome>): Ruling;
}

export interface InspectedResponse {
  readonly segments: readonly Segment[];
  readonly inspection: Inspection;
}

/** An outcome with what its late models found. They cannot change what was done, only what the record says. */
export function withFinished(outcome: Outcome, { decision, degraded, ...late }: Inspection): Outcome {
  const union = (list: string[], other: string[]): string[] => [...new Set([...list, ...other])];
  const early = outcome.decision;
  const { findings, wouldBe, uninspected, detectorsRun, modelVersion } = late;
  return {
    ...outcome,
    ...{ findings, wouldBe, uninspected, detectorsRun, modelVersion },
    degraded: union(outcome.degraded, degraded),
    decision: {
      ...early,
      action: early.action === 'ALLOW' && decision.action === 'LOG_ONLY' ? 'LOG_ONLY' : early.action,
      matchedRules: union(early.matchedRules, decision.matchedRules),
      shadowRules: union(early.shadowRules, decision.shadowRules),
    },
  };
}

/** A request and its response as one outcome. The response's segments are numbered after the `count` of the request. */
export function withResponse(request: Outcome, count: number, response: Inspection): Outcome {
  const both = (pick: (each: Inspection) => string[]): string[] => [...new Set([...pick(request), ...pick(response)])];
  const worse = isAtLeast(request.decision.action, response.decision.action) ? request : response;
  return {
    ...request,
    findings: [
      ...request.findings,
      ...response.findings.map((finding) => ({ ...finding, segment: finding.segment + count })),
    ],
    decision: {
      ...worse.decision,
      matchedRules: both(({ decision }) => decision.matchedRules),
      shadowRules: both(({ decision }) => decision.shadowRules),
    },
    blockReason: worse.blockReason,
    isDoubtful: request.isDoubtful || response.isDoubtful,
    modelVersion: request.modelVersion ?? response.modelVersion,
    wouldBe:
      response.wouldBe && !isAtLeast(request.wouldBe ?? 'ALLOW', response.wouldBe) ? response.wouldBe : request.wouldBe,
    degraded: both(({ degraded }) => degraded),
    uninspected: both(({ uninspected }) => uninspected),
  };
}

export function blocked(outcome: Outcome, blockReason: BlockReason): Outcome {
  return {
    ...outcome,
    blockReason,
    decision: { ...outcome.decision, action: 'BLOCK', decidingRule: undefined, message: undefined },
  };
}

export function fieldsOf(exchange: Exchange, segments: readonly Segment[], outcome: Outcome): DecisionFields {
  const { org, user, groupIds } = exchange.principal;
  const { decision, findings, blockReason } = outcome;
  const flags = [
    ...(findings.some(({ breach }) => breach) ? ['breached_credential'] : []),
    ...(outcome.isDoubtful ? ['tier3_uncertain'] : []),
  ];
  return {
    ...outcome.labels,
    ...describeFindings(findings, segments),
    outcome: decision.action,
    would_be: outcome.wouldBe,
    refused_by: blockReason,
    filter_id: blockReason === 'content_filter' ? decision.decidingRule : undefined,
    approval_id: outcome.held?.approvalId ?? outcome.approvalId,
    flags: flags.length > 0 ? flags : undefined,
    matched_rules: decision.matchedRules,
    shadow_rules: decision.shadowRules,
    detectors_run: outcome.detectorsRun,
    degraded: outcome.degraded,
    uninspected: outcome.uninspected.slice(0, MAX_UNINSPECTED),
    sources: inboundSources(segments),
    config_version: org.version,
    rules_version: outcome.rulesVersion,
    model_version: outcome.modelVersion,
    group_ids: groupIds,
    user_id: user?.id,
    latency_ms: elapsedMs(exchange),
  };
}
