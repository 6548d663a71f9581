import { isAtLeast, RequestError, type Segment } from '@sallyport/contracts/proto';
import { type DecisionFields, describeFindings } from '@sallyport/platform/audit-records';
import { inboundSources, type Inspection } from '@sallyport/policy/pipeline';
import type { Exchange } from '../exchange';
import type { InspectedRequest } from './inspected-request';

const MAX_UNINSPECTED = 200;

export interface InspectedResponse {
  readonly segments: readonly Segment[];
  readonly inspection: Inspection;
}

/** Returns what a record says about a decision. */
export function decisionFields(inspected: InspectedRequest, response?: InspectedResponse): Partial<DecisionFields> {
  const { request, subject, held, approvalId } = inspected;
  const inspection = response ? withResponse(inspected, request.segments.length, response.inspection) : inspected;
  const segments = response ? [...request.segments, ...response.segments] : request.segments;
  const { decision, findings, blockReason } = inspection;
  const flags = [
    ...(findings.some(({ breach }) => breach) ? ['breached_credential'] : []),
    ...(inspection.isDoubtful ? ['tier3_uncertain'] : []),
  ];
  return {
    outcome: decision.action,
    would_be: inspection.wouldBe,
    refused_by: blockReason,
    filter_id: blockReason === 'content_filter' ? decision.decidingRule : undefined,
    approval_id: held?.approvalId ?? approvalId,
    flags: flags.length > 0 ? flags : undefined,
    matched_rules: decision.matchedRules,
    shadow_rules: decision.shadowRules,
    detectors_run: inspection.detectorsRun,
    degraded: inspection.degraded,
    uninspected: inspection.uninspected.slice(0, MAX_UNINSPECTED),
    sources: inboundSources(segments),
    rules_version: inspection.rulesVersion,
    model_version: inspection.modelVersion,
    provider: subject.provider,
    model: subject.provider && subject.model?.slice(subject.provider.length + 1),
    // An `agent_id` that names no registered agent is among the labels instead.
    agent_id: subject.agentId,
    ...describeFindings(findings, segments),
    ...inspection.labels,
  };
}

/** Returns the `error` for the record of a request that got no answer. */
export function causeOfFailure({ signal }: Exchange, error: unknown): string {
  if (signal?.aborted) return 'abandoned';
  return error instanceof RequestError ? (error.code ?? error.kind) : 'internal_error';
}

/** Joins the inspections of a request and its response. The response's segments are numbered after the request's `count`. */
function withResponse(request: Inspection, count: number, response: Inspection): Inspection {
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
