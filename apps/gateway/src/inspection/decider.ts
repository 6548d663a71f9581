import { Injectable } from '@nestjs/common';
import { dlpRuleTimedOut } from '@sallyport/contracts/http-api';
import { isAtLeast, RequestError } from '@sallyport/contracts/proto';
import {
  type AuditRecord,
  canonicalJson,
  integrityHash,
  newHeader,
  SYSTEM_ACTOR,
} from '@sallyport/platform/audit-records';
import { Bus } from '@sallyport/platform/bus';
import { idsOf, Logger, Settings } from '@sallyport/platform/runtime';
import { Telemetry } from '@sallyport/platform/telemetry';
import { inspect } from '@sallyport/policy/pipeline';
import { AdminClient } from '../admin-client/admin-client';
import type { Exchange } from '../exchange';
import { AgentLimits } from '../limits/agent-limits';
import { Approvals } from './approvals';
import { InspectionServices } from './inspection-services';
import { boundLabels } from './labels';
import { blocked, fieldsOf, type Outcome, type Question, type Ruling, withFinished, withResponse } from './ruling';
import { requireTextLimit } from './text-limit';

/** What every door that policy governs has in common: the limits, the pipeline, approvals and the record. */
@Injectable()
export class Decider {
  constructor(
    private readonly ports: InspectionServices,
    private readonly agents: AgentLimits,
    private readonly approvals: Approvals,
    private readonly admin: AdminClient,
    private readonly bus: Bus,
    private readonly settings: Settings,
    private readonly logger: Logger,
    private readonly telemetry: Telemetry,
  ) {}

  /** Refuses, with a record, a request that could not be decided and may not go ahead without. */
  async decide(exchange: Exchange, question: Question): Promise<Ruling> {
    const { org, key, groupIds, stale } = exchange.principal;
    const { door, labels = {}, dryRun, target, identity, ...request } = question;
    const { segments } = request;
    requireTextLimit(this.settings, segments);
    const agent = org.agents.get(key.agent_id ?? labels.agent_id ?? '');
    const header = newHeader({ org_id: org.id, action: door, request_id: exchange.requestId, actor_id: key.id });

    const judge = async (subject: Ruling['subject']): Promise<Ruling> => {
      const bound = boundLabels(agent ? { ...labels, agent_id: undefined } : labels);
      const inspection = await inspect(this.ports.for(exchange), org, {
        ...request,
        subject,
        caller: key.id,
        labels: bound,
      });
      if (!dryRun) this.reportTimeouts(exchange, inspection.timedOut);
      const goesAhead = !inspection.unavailable && !isAtLeast(inspection.decision.action, 'REQUIRE_APPROVAL');
      const degraded = stale ? [...inspection.degraded, 'config_stale'] : inspection.degraded;
      return rulingOf({ ...inspection, degraded, finished: goesAhead ? inspection.finish?.() : undefined }, subject);
    };
    const rulingOf = (outcome: Outcome, subject: Ruling['subject']): Ruling => ({
      ...outcome,
      header,
      subject,
      amended: (changes) => rulingOf({ ...outcome, ...changes }, subject),
      forTarget: async (other) => (await judge({ ...subject, ...other })).amended({ approvalId: outcome.approvalId }),
      record: async (fields, response) => {
        const whole = outcome.finished ? withFinished(outcome, await outcome.finished) : outcome;
        const decided = response
          ? fieldsOf(
              exchange,
              [...segments, ...response.segments],
              withResponse(whole, segments.length, response.inspection),
            )
          : fieldsOf(exchange, segments, whole);
        const { provider, model } = subject;
        const served = { provider, model: provider && model?.slice(provider.length + 1) };
        const record: AuditRecord = {
          ...header,
          ...decided,
          ...served,
          ...(agent && { agent_id: agent.id }),
          ...fields,
        };
        const body = canonicalJson(record);
        if (!dryRun) await this.telemetry.append(this.bus, record, body, exchange.traceparent);
        return integrityHash(body);
      },
    });

    let ruling = await judge({ groupIds, agentId: agent?.id, ...target });
    try {
      requireInspected(ruling);
      const objection = agent && (await this.agents.objection(agent, labels.context, dryRun));
      if (objection) return ruling.amended(blocked(ruling, objection));
      if (ruling.decision.action !== 'REQUIRE_APPROVAL' || dryRun) return ruling;
      const { subject } = ruling;
      const settled = await this.approvals.settle(exchange, question, header.trace_id, ruling, () =>
        judge({ ...subject, approved: true }),
      );
      ruling = rulingOf(settled, { ...subject, approved: settled.approvalId !== undefined });
      requireInspected(ruling);
      return ruling;
    } catch (error) {
      await ruling.record({ outcome: 'BLOCK', error: causeOfFailure(exchange, error) });
      throw error;
    }
  }

  /** The request does not wait for this, and its caller is not the one who disables a rule. */
  reportTimeouts(exchange: Exchange, ids: readonly string[]): void {
    const { org, caller } = exchange.principal;
    for (const { id, version } of ids.length > 0 ? org.dlpRules.filter((rule) => ids.includes(rule.id)) : []) {
      this.logger.warn("a DLP rule's pattern ran out of time", {
        org_id: org.id,
        rule_id: id,
        ...idsOf(exchange),
      });
      this.admin
        .call(
          { ...exchange, signal: undefined },
          dlpRuleTimedOut,
          { body: { id, version } },
          { ...caller, keyId: SYSTEM_ACTOR, displayName: SYSTEM_ACTOR },
        )
        .catch((error: unknown) => this.logger.outage('the time-out could not be counted', error, idsOf(exchange)));
    }
  }
}

export function requireInspected({ unavailable, degraded, isReloading }: Outcome): void {
  if (!unavailable) return;
  const message = `the text could not be inspected: ${isReloading ? 'the models are being reloaded' : `${degraded.join(', ')} failed`}`;
  throw new RequestError('unavailable', message, isReloading ? 'nge_reloading' : 'inspection_unavailable');
}

/** The `error` of the record of a request that got no answer. */
export function causeOfFailure({ signal }: Exchange, error: unknown): string {
  if (signal?.aborted) return 'abandoned';
  return error instanceof RequestError ? (error.code ?? error.kind) : 'internal_error';
}
