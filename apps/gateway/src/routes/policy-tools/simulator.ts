import { Injectable } from '@nestjs/common';
import { simulate, type Simulated, type Simulation } from '@sallyport/contracts/http-api';
import type { Source } from '@sallyport/contracts/proto';
import { inCodePoints } from '@sallyport/platform/audit-records';
import { Settings } from '@sallyport/platform/runtime';
import { inspect } from '@sallyport/policy/pipeline';
import type { TextField } from '@sallyport/proxy/formats';
import { replaceInProxy, requestEdits, responseEdits, segmentsOf } from '@sallyport/proxy/stream-redaction';
import type { Exchange } from '../../exchange';
import { endpoint, type Endpoints, ServesEndpoints } from '../../http/endpoint';
import { requireInspected } from '../../inspection/inspected-request';
import { InspectionServices } from '../../inspection/inspection-services';
import { requireTextLimit } from '../../inspection/text-limit';

/** Stands for the one text of a made-up request or answer, so that the proxy's own editing can work on it. */
function fieldOf(text: string, source: Source): TextField {
  return { text, source, label: '', kind: 'string' };
}

/** Runs the pipeline of live traffic on a made-up request, and stores nothing. */
@Injectable()
@ServesEndpoints()
export class Simulator implements Endpoints {
  readonly endpoints = [endpoint(simulate, (exchange, { body }) => this.run(exchange, body))];

  constructor(
    private readonly ports: InspectionServices,
    private readonly settings: Settings,
  ) {}

  private async run(
    exchange: Exchange,
    { prompt, response, prompt_source, response_source, model, user_id, group_ids, agent_id }: Simulation,
  ): Promise<Simulated> {
    const { org, id: caller } = exchange.principal;
    const asked = fieldOf(prompt, prompt_source ?? 'user');
    const answered = typeof response === 'string' ? [fieldOf(response, response_source ?? 'assistant')] : [];
    const segments = [...segmentsOf([asked], 'prompt'), ...segmentsOf(answered, 'response')];
    requireTextLimit(this.settings, segments);
    const subject = {
      groupIds: group_ids ?? org.users.get(user_id ?? '')?.group_ids ?? [],
      agentId: agent_id ?? undefined,
      provider: model?.includes('/') ? model.slice(0, model.indexOf('/')) : undefined,
      model: model ?? undefined,
    };
    // Monitor mode is where a policy is tried out, so the simulator says what enforcing it would do.
    const enforcing = { ...org, settings: { ...org.settings, enforcement: 'enforce' as const } };
    const inspection = await inspect(this.ports.for(exchange), enforcing, {
      segments,
      subject,
      caller,
      replace: replaceInProxy,
    });
    const isMonitoring = org.settings.enforcement === 'monitor';
    if (!isMonitoring) requireInspected(inspection);

    const { findings, decision, blockReason, degraded, unavailable, edits } = inspection;
    const sent = requestEdits([asked], edits);
    const [shown] = responseEdits(answered, edits.slice(1), sent.placeholders);
    const outcome = unavailable ? 'BLOCK' : decision.action;
    const matched = new Set([...decision.matchedRules, ...decision.shadowRules]);
    return {
      outcome,
      effective_action: isMonitoring ? 'ALLOW' : outcome,
      refused_by: blockReason,
      decided_by: decision.decidingRule,
      message: decision.message,
      route_to: decision.routeTo,
      redacted_prompt: sent.edits[0]?.text ?? prompt,
      redacted_response: shown?.text ?? answered[0]?.text,
      dlp_findings: inCodePoints(findings, segments).map(
        ({ tier, type, confidence, location, rule, segment, span }, index) => {
          const match = segments[segment]?.text.slice(findings[index]?.start, findings[index]?.end) ?? '';
          return { tier, type, match, confidence, location, rule, ...span };
        },
      ),
      policy_rules_evaluated: org.policy.config.rules.map(({ id, name, action, shadow }) => ({
        rule_id: id,
        name,
        matched: matched.has(id),
        action,
        mode: shadow ? 'shadow' : 'enforce',
      })),
      degraded,
      uninspected: inspection.uninspected,
      simulation_only: true,
    };
  }
}
