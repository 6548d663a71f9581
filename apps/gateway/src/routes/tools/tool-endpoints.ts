import { Injectable } from '@nestjs/common';
import {
  decide,
  redact,
  type ToolCallRequest,
  type ToolChoice,
  type ToolResultRequest,
} from '@sallyport/contracts/http-api';
import type { Action, Source, ToolUse, ToolVerdict } from '@sallyport/contracts/proto';
import type { DecisionFields } from '@sallyport/platform/audit-records';
import { Settings } from '@sallyport/platform/runtime';
import { dataJson, type DecideData, type RedactData } from '@sallyport/policy/tools';
import type { Exchange } from '../../exchange';
import { JsonText } from '../../http/answers';
import { endpoint, type Endpoints, ServesEndpoints } from '../../http/endpoint';
import { Recorder } from '../../inspection/recorder';
import { requireTextLimit } from '../../inspection/text-limit';
import { toolDecisionOf, ToolguardClient } from '../../inspection/toolguard-client';

const OUTCOMES: Record<string, Action> = { allow: 'ALLOW', warn: 'LOG_ONLY', block: 'BLOCK' };

/** Arguments and results are taken from the body's text, and put into the answer's, so that nothing in them is rounded or reordered. */
@Injectable()
@ServesEndpoints()
export class ToolEndpoints implements Endpoints {
  readonly endpoints = [
    endpoint(
      decide,
      async (exchange, { body, rawFields: { args } = {} }) =>
        enveloped(exchange, await this.decide(exchange, body, args === 'null' ? undefined : args)),
      { rawFields: ['args'] },
    ),
    endpoint(
      redact,
      async (exchange, { body, rawFields: { result = 'null', text = 'null' } = {} }) =>
        enveloped(exchange, await this.redact(exchange, body, result === 'null' ? text : result)),
      { rawFields: ['result', 'text'] },
    ),
  ];

  constructor(
    private readonly toolguard: ToolguardClient,
    private readonly recorder: Recorder,
    private readonly settings: Settings,
  ) {}

  async decide(exchange: Exchange, request: ToolCallRequest, args = '{}'): Promise<DecideData> {
    const call = this.useOf(request.tool_name ?? request.tool ?? '', args, request.capabilities ?? []);
    const work = this.toolguard.decide(exchange, request, [call]).then(([verdict]) => verdict as ToolVerdict);
    const verdict = await this.recorder.recordToolCheck(exchange, 'decide', work, (decided) => ({
      ...fieldsOf(request, decided, 'tool_call'),
      outcome: OUTCOMES[decided.effect],
      would_be: decided.effect === decided.originalEffect ? undefined : OUTCOMES[decided.originalEffect],
    }));
    return dataOf(verdict, {
      tool_name: call.toolName,
      redacted_args: verdict.redactedJson,
      capabilities: call.capabilities,
    }) as DecideData;
  }

  async redact(exchange: Exchange, request: ToolResultRequest, result: string): Promise<RedactData> {
    const use = this.useOf(request.tool_name ?? request.tool ?? 'tool_result', result, []);
    const verdict = await this.recorder.recordToolCheck(
      exchange,
      'redact',
      this.toolguard.redact(exchange, request, use),
      (redacted) => ({
        ...fieldsOf(request, redacted, 'tool_result'),
        outcome: redacted.effect === 'allow' ? 'ALLOW' : 'REDACT',
      }),
    );
    return dataOf(verdict, { tool_name: use.toolName, redacted_result: verdict.redactedJson }) as RedactData;
  }

  private useOf(toolName: string, json: string, capabilities: string[]): ToolUse {
    requireTextLimit(this.settings, [{ text: json }]);
    return { toolName, json, capabilities };
  }
}

function dataOf({ effect, reason, policyId, severity, originalEffect, mode }: ToolVerdict, own: object): object {
  return { action: effect, reason, policy_id: policyId, severity, ...own, original_action: originalEffect, mode };
}

function enveloped({ requestId }: Exchange, data: DecideData | RedactData): JsonText {
  return new JsonText(`{"ok":true,"data":${dataJson(data)},"request_id":"${requestId}"}`);
}

function fieldsOf(
  { policy, policy_preset }: ToolChoice,
  verdict: ToolVerdict,
  source: Source,
): Partial<DecisionFields> {
  return {
    tool: verdict.recordedTool,
    tool_preset: policy ? undefined : (policy_preset ?? 'default'),
    tool_decisions: [toolDecisionOf(verdict)],
    finding_counts: verdict.found.map((kind) => ({ ...kind, tier: 1, location: 'prompt', source, max_confidence: 1 })),
  };
}
