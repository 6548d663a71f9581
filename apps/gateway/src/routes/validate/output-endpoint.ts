import { Injectable } from '@nestjs/common';
import {
  type OutputRequest,
  type OutputResponse,
  type ToolViolation,
  validateOutput,
} from '@sallyport/contracts/http-api';
import { isAtLeast, type Segment } from '@sallyport/contracts/proto';
import type { Exchange } from '../../exchange';
import { endpoint, type Endpoints, ServesEndpoints } from '../../http/endpoint';
import { Decider } from '../../inspection/decider';
import { reasonOf } from '../../inspection/reason';
import { Recorder } from '../../inspection/recorder';
import { outcomeOf } from './actions';
import { replaceInOutput, sanitizeOutput } from './sanitize-output';
import { jsonOf, toolViolations } from './tool-calls';

/** The route's own reasons for a block. They come from what the caller expects, and not from the organization's policy. */
const BLOCK_MESSAGES = {
  canary: 'A canary token is in the output',
  tool_violation: 'The output calls a tool, or sets a field, that is not allowed',
  not_json: 'The output is not JSON',
};

@Injectable()
@ServesEndpoints()
export class OutputEndpoint implements Endpoints {
  readonly endpoints = [endpoint(validateOutput, (exchange, { body }) => this.answer(exchange, body))];

  constructor(
    private readonly decider: Decider,
    private readonly recorder: Recorder,
  ) {}

  async answer(exchange: Exchange, request: OutputRequest): Promise<OutputResponse> {
    const { output, expect } = request;
    const canaryPolicy = request.canaryPolicy ?? 'block';
    const segments: Segment[] = [{ text: output, source: 'assistant', location: 'response', unfinished: false }];
    const canaryTokens = [...(request.canaryTokens ?? []), request.canaryToken ?? '']
      .map((token) => token.trim())
      .filter(Boolean);
    const inspected = await this.decider.decide(exchange, {
      action: 'validate_output',
      segments,
      replace: replaceInOutput,
      paths: ['output'],
      canaryTokens,
    });

    const { findings, decision } = inspected;
    const canaries = findings.filter(({ type }) => type === 'CANARY');
    const violations = expect ? toolViolations(output, expect) : [];
    const sanitized = sanitizeOutput(output, inspected);
    const wantsJson = /^\s*application\/(\S+\+)?json\s*(;|$)/i.test(expect?.mime ?? '');
    const reasons: Record<keyof typeof BLOCK_MESSAGES, boolean> = {
      canary: canaries.length > 0 && canaryPolicy === 'block',
      tool_violation: violations.length > 0,
      not_json: wantsJson && (jsonOf(output) === undefined || jsonOf(sanitized) === undefined),
    };
    const refusedBy = (Object.keys(reasons) as (keyof typeof reasons)[]).find((blockReason) => reasons[blockReason]);
    const blocks = refusedBy !== undefined || isAtLeast(decision.action, 'REQUIRE_APPROVAL');
    const sanitizes =
      decision.action === 'REDACT' ||
      (canaries.length > 0 && canaryPolicy === 'sanitize') ||
      findings.some(({ type }) => type === 'CONTROL_TOKEN');
    await this.recorder.recordDecision(exchange, inspected, {
      outcome: blocks ? 'BLOCK' : sanitizes ? 'REDACT' : decision.action,
      refused_by: refusedBy,
    });

    return {
      ...outcomeOf(blocks ? 'block' : sanitizes ? 'sanitize' : 'pass'),
      ...(blocks && { message: refusedBy ? BLOCK_MESSAGES[refusedBy] : reasonOf(inspected, exchange.principal.org) }),
      ...(!blocks && sanitizes && { sanitizedOutput: sanitized }),
      findings: {
        canary_hits: canaries.map(({ rule }) => ({
          kind: rule === 'canary-exact' ? 'exact' : 'fragment',
          where: 'output',
        })),
        tool_violations: violations.map((violation) =>
          withoutSecrets(violation, sanitized, inspected.detectorsRun.includes('rules')),
        ),
        types: [...new Set(findings.map(({ type }) => type))],
      },
      telemetryId: inspected.header.id,
      degraded: inspected.degraded,
      uninspected: inspected.uninspected,
    };
  }
}

/** The model chose these names, and may have put a canary in one. A name is shown only if sanitizing left it standing. */
function withoutSecrets({ tool, field, reason }: ToolViolation, sanitized: string, wasScanned: boolean): ToolViolation {
  const stands = (name: string): boolean => sanitized.includes(`"${name}"`) || sanitized.includes(`"${name}\\"`);
  const shown = (name: string): string => (wasScanned && stands(name) ? name : '[REDACTED]');
  return { tool: shown(tool), field: field === undefined ? undefined : shown(field), reason };
}
