// Between the tool guard's messages in the Guard service and the bodies of its REST routes.
import type { Scanned } from '@sallyport/contracts/http-api';
import type { guard } from '@sallyport/contracts/proto';
import type { DecideData, RedactData } from '@sallyport/policy/tools';

export function scanBody({ content, sourceType, sourceRef }: guard.ScanRequest): object {
  return { content, source_type: sourceType, source_ref: sourceRef };
}

export function scanReply({
  score,
  severity,
  findings,
  redacted_excerpt,
  source_type,
  scanned_at,
  source_ref,
}: Scanned): guard.ScanResponse {
  return {
    score,
    severity,
    findings: findings.map(({ pattern_id, location, ...rest }) => ({
      ...rest,
      patternId: pattern_id,
      location: location ?? undefined,
    })),
    redactedExcerpt: redacted_excerpt,
    sourceType: source_type,
    scannedAt: scanned_at,
    sourceRef: source_ref ?? undefined,
  };
}

export function choiceOf({
  toolName,
  policyPreset,
  policy,
  mode,
  piiProfiles,
}: guard.DecideRequest | guard.RedactRequest): object {
  return { tool_name: toolName, policy_preset: policyPreset, policy, mode, pii_profiles: piiProfiles?.names };
}

function verdictOf({
  action,
  reason,
  policy_id,
  severity,
  tool_name,
  original_action,
  mode,
}: DecideData | RedactData): guard.RedactResponse {
  return { action, reason, policyId: policy_id, severity, toolName: tool_name, originalAction: original_action, mode };
}

export function decideReply(data: DecideData): guard.DecideResponse {
  return { ...verdictOf(data), redactedArgsJson: data.redacted_args, capabilities: [...data.capabilities] };
}

export function redactReply(data: RedactData, asText: boolean): guard.RedactResponse {
  const json = data.redacted_result;
  return {
    ...verdictOf(data),
    ...(asText ? { redactedText: JSON.parse(json) as string } : { redactedResultJson: json }),
  };
}
