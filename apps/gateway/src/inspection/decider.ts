import { Injectable } from '@nestjs/common';
import { Settings } from '@sallyport/platform/runtime';
import { inspect } from '@sallyport/policy/pipeline';
import type { Exchange } from '../exchange';
import { AgentLimits } from '../limits/agent-limits';
import { Approvals } from './approvals';
import {
  blocked,
  type DecisionRequest,
  type Destination,
  type InspectedRequest,
  requireInspected,
} from './inspected-request';
import { InspectionServices } from './inspection-services';
import { boundLabels } from './labels';
import { PatternTimeouts } from './pattern-timeouts';
import { causeOfFailure } from './record-fields';
import { Recorder } from './recorder';
import { requireTextLimit } from './text-limit';

/** The decide stage of every route that policy governs: the pipeline, then an agent's limits, then approvals. */
@Injectable()
export class Decider {
  constructor(
    private readonly services: InspectionServices,
    private readonly agents: AgentLimits,
    private readonly approvals: Approvals,
    private readonly timeouts: PatternTimeouts,
    private readonly recorder: Recorder,
    private readonly settings: Settings,
  ) {}

  /** If a request cannot be decided and may not go ahead undecided, this records it and throws. Otherwise the route records it. */
  async decide(exchange: Exchange, request: DecisionRequest): Promise<InspectedRequest> {
    const { org, agentId, groupIds } = exchange.principal;
    const { labels, dryRun, destination } = request;
    requireTextLimit(this.settings, request.segments);
    const agent = org.agents.get(agentId ?? labels?.agent_id ?? '');
    const header = this.recorder.newHeader(exchange, request.action);
    let inspected = await this.inspect(exchange, {
      request,
      header,
      subject: { groupIds, agentId: agent?.id, ...destination },
    });
    try {
      requireInspected(inspected);
      const agentBlock = agent && (await this.agents.check(agent, labels?.context, dryRun));
      if (agentBlock) return blocked(inspected, agentBlock);
      if (inspected.decision.action !== 'REQUIRE_APPROVAL' || dryRun) return inspected;

      const approval = await this.approvals.redeemOrHold(exchange, inspected);
      if (approval.state === 'pending') return { ...inspected, held: approval.held };
      const { approvalId } = approval;
      if (approval.state === 'denied') return { ...blocked(inspected, 'approval_denied'), approvalId };
      inspected = await this.inspect(exchange, {
        request,
        header,
        approvalId,
        subject: { ...inspected.subject, approved: true },
      });
      requireInspected(inspected);
      return inspected;
    } catch (error) {
      await this.recorder.recordDecision(exchange, inspected, {
        outcome: 'BLOCK',
        error: causeOfFailure(exchange, error),
      });
      throw error;
    }
  }

  /** Decides the same request for another model. Its approval and its agent's limits have been settled already. */
  decideFor(exchange: Exchange, inspected: InspectedRequest, destination: Destination): Promise<InspectedRequest> {
    const { request, header, approvalId, subject } = inspected;
    return this.inspect(exchange, { request, header, approvalId, subject: { ...subject, ...destination } });
  }

  private async inspect(
    exchange: Exchange,
    { request, header, subject, approvalId }: Pick<InspectedRequest, 'request' | 'header' | 'subject' | 'approvalId'>,
  ): Promise<InspectedRequest> {
    const { id, org, isConfigStale } = exchange.principal;
    const { labels: given = {}, ...rest } = request;
    // A registered agent has a field of its own in the record.
    const labels = boundLabels(subject.agentId ? { ...given, agent_id: undefined } : given);
    const inspection = await inspect(this.services.for(exchange), org, { subject, caller: id, labels, ...rest });
    if (!request.dryRun) this.timeouts.report(exchange, inspection.timedOut);
    const degraded = isConfigStale ? [...inspection.degraded, 'config_stale'] : inspection.degraded;
    return { request, header, subject, approvalId, ...inspection, degraded };
  }
}
