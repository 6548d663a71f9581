// Between the messages of the Guard service and the bodies of the REST routes.
import type { OutputResponse, ValidateResponse, VerifyResponse } from '@sallyport/contracts/http-api';
import type { guard } from '@sallyport/contracts/proto';

export function validateBody({ attachmentsText, opts, ...rest }: guard.ValidateRequest): object {
  return {
    ...rest,
    attachments_text: attachmentsText,
    opts: opts && { ...opts, return_sanitized: opts.returnSanitized },
  };
}

export function validateReply({
  coverage,
  sanitizedAttachments = [],
  debug,
  ...rest
}: ValidateResponse): guard.ValidateResponse {
  return {
    ...rest,
    debug,
    coverage: { attachmentsSeen: coverage.attachments_seen, perSource: coverage.per_source },
    sanitizedAttachments: sanitizedAttachments.map(({ mime, role, text }) => ({
      mime: mime ?? undefined,
      role: role ?? undefined,
      text,
    })),
  };
}

export function outputBody({ expect, ...rest }: guard.ValidateOutputRequest): object {
  const toolFields = Object.fromEntries(
    Object.entries(expect?.toolFields ?? {}).map(([tool, { names }]) => [tool, names]),
  );
  return { ...rest, expect: expect && { mime: expect.mime, allowedTools: expect.allowedTools?.names, toolFields } };
}

export function outputReply({ findings, ...rest }: OutputResponse): guard.ValidateOutputResponse {
  return {
    ...rest,
    findings: { canaryHits: findings.canary_hits, toolViolations: findings.tool_violations, types: findings.types },
  };
}

export function verifyBody({ agentId, dryRun, attachments, ...rest }: guard.VerifyRequest): object {
  const files = attachments.map(({ contentType, data }) => ({
    content_type: contentType,
    data: Buffer.from(data).toString('base64'),
  }));
  return { ...rest, agent_id: agentId, dry_run: dryRun, attachments: files };
}

export function verifyReply(answer: VerifyResponse): guard.VerifyResponse {
  const { nge_policy_scores: scores, deterministic_results: results } = answer;
  return {
    decision: answer.decision,
    reason: answer.reason ?? undefined,
    traceId: answer.trace_id,
    integrityHash: answer.integrity_hash,
    modifiedPrompt: answer.modified_prompt ?? undefined,
    output: answer.output,
    ngePolicyScores: {
      injection: scores.injection,
      toxicity: scores.toxicity,
      offTopic: scores.off_topic,
      piiDensity: scores.pii_density,
    },
    detectedEntities: answer.detected_entities,
    deterministicResults: {
      regexMatches: results.regex_matches,
      keywordMatches: results.keyword_matches,
      blocklistHits: results.blocklist_hits,
    },
    engine: answer.engine,
    policiesEvaluated: answer.policies_evaluated,
    latencyMs: answer.latency_ms,
    degraded: answer.degraded,
    approvalId: answer.approval_id,
    uninspected: answer.uninspected,
    escalatedToLlm: answer.escalated_to_llm,
  };
}
