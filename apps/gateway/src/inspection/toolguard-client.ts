import { Inject, Injectable } from '@nestjs/common';
import type { ToolChoice } from '@sallyport/contracts/http-api';
import {
  type PolicyChoice,
  SERVICES,
  type ToolguardApi,
  type ToolUse,
  type ToolVerdict,
} from '@sallyport/contracts/proto';
import type { ToolDecision } from '@sallyport/platform/audit-records';
import { Settings } from '@sallyport/platform/runtime';
import type { ToolPreset } from '@sallyport/policy/tools';
import { callContext, type Exchange } from '../exchange';

@Injectable()
export class ToolguardClient {
  constructor(
    @Inject(SERVICES.toolguard.fullName) private readonly toolguard: ToolguardApi,
    private readonly settings: Settings,
  ) {}

  /** Returns one verdict for each call. */
  async decide(exchange: Exchange, choice: ToolChoice, calls: ToolUse[]): Promise<ToolVerdict[]> {
    const request = { calls, choice: choiceOf(exchange, choice), caller: exchange.principal.id };
    return (await this.toolguard.decide(request, callContext(exchange, this.settings.limits.callTimeoutMs))).verdicts;
  }

  async redact(exchange: Exchange, choice: ToolChoice, result: ToolUse): Promise<ToolVerdict> {
    const request = { result, choice: choiceOf(exchange, choice), caller: exchange.principal.id };
    return (await this.toolguard.redact(request, callContext(exchange, this.settings.limits.callTimeoutMs))).verdict;
  }
}

/** A call brings the few presets that it needs, so the service keeps no configuration. */
function choiceOf(
  { principal: { org } }: Exchange,
  { policy_preset, policy, mode, pii_profiles }: ToolChoice,
): PolicyChoice {
  const presets = new Set<ToolPreset>();
  for (
    let next = org.toolPresets.get(policy_preset ?? '');
    next && !presets.has(next);
    next = org.toolPresets.get(next.extends ?? '')
  )
    presets.add(next);
  return {
    fields: JSON.stringify({ policy_preset, policy, mode, pii_profiles }),
    presets: JSON.stringify([...presets]),
  };
}

export function toolDecisionOf(verdict: ToolVerdict): ToolDecision {
  const { recordedTool, effect, originalEffect, recordedReason, policyId, severity, mode } = verdict;
  return {
    tool: recordedTool,
    action: effect,
    original_action: originalEffect,
    reason: recordedReason,
    policy_id: policyId,
    severity,
    mode,
  };
}
