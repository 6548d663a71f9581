import { requireJson } from './json/require-json';
import { scalarsOf } from './json/scalars';
import type { DecideData, DecideRequest, ToolGuardResult } from './messages';
import { countByLabel, redactJson } from './pii/redact-json';
import { resolveSettings } from './policy/resolve';
import { inMode, type ToolPreset } from './policy/schema';
import { runChecks } from './steps';
import { targetsOf } from './targets/targets';

export function decide(request: DecideRequest, presets: readonly ToolPreset[] = []): ToolGuardResult<DecideData> {
  const { tool_name } = request;
  const settings = resolveSettings(tool_name, request, presets);
  const args = request.args?.trim() || '{}';
  requireJson(args, 'args');

  const capabilities = request.capabilities ?? [];
  const scalars = scalarsOf(args);
  const { json, redactions } = redactJson(args, scalars, settings.pii_profiles);
  const decision = runChecks({ toolName: tool_name, capabilities, targets: targetsOf(scalars), redactions }, settings);
  return {
    data: {
      ...decision,
      action: inMode(decision.action, settings.mode),
      tool_name,
      redacted_args: json,
      capabilities,
      original_action: decision.action,
      mode: settings.mode,
    },
    found: countByLabel(redactions),
  };
}
