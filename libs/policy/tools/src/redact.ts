import { requireJson } from './json/require-json';
import { scalarsOf } from './json/scalars';
import type { RedactData, RedactRequest, ToolGuardResult } from './messages';
import { countByLabel, redactJson } from './pii/redact-json';
import { resolveSettings } from './policy/resolve';
import type { ToolPreset } from './policy/schema';

const DECISIONS = {
  off: { action: 'allow', reason: 'pii_off', severity: 'low' },
  clean: { action: 'allow', reason: 'no_pii_in_result', severity: 'low' },
  warn: { action: 'warn', reason: 'pii_detected_in_result', severity: 'medium' },
  block: { action: 'redact_result', reason: 'pii_detected_in_result', severity: 'high' },
} as const;

/** Redacts a tool's result. The mode is only reported: the result is redacted in every mode. */
export function redact(request: RedactRequest, presets: readonly ToolPreset[] = []): ToolGuardResult<RedactData> {
  const { result } = request;
  const tool_name = request.tool_name ?? 'tool_result';
  const { mode, pii_action, pii_profiles } = resolveSettings(tool_name, request, presets);
  requireJson(result, 'result');

  const isOff = pii_action === 'off';
  const { json, redactions } = isOff
    ? { json: result, redactions: [] }
    : redactJson(result, scalarsOf(result), pii_profiles);
  const { action, reason, severity } = DECISIONS[isOff || redactions.length > 0 ? pii_action : 'clean'];
  return {
    data: {
      action,
      reason,
      policy_id: 'pii_detection',
      severity,
      tool_name,
      redacted_result: json,
      original_action: action,
      mode,
    },
    found: countByLabel(redactions),
  };
}
