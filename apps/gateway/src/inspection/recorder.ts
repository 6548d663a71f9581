import { Injectable } from '@nestjs/common';
import { isRequestError } from '@sallyport/contracts/proto';
import {
  type AuditRecord,
  canonicalJson,
  type DecisionFields,
  integrityHash,
  newHeader,
  type RecordHeader,
} from '@sallyport/platform/audit-records';
import { Bus } from '@sallyport/platform/bus';
import { Telemetry } from '@sallyport/platform/telemetry';
import { elapsedMs, type Exchange } from '../exchange';
import type { InspectedRequest } from './inspected-request';
import { causeOfFailure, decisionFields, type InspectedResponse } from './record-fields';

/** Writes every audit record that the gateway makes. Each method returns once its record is durable. */
@Injectable()
export class Recorder {
  constructor(
    private readonly bus: Bus,
    private readonly telemetry: Telemetry,
  ) {}

  /** Whether a record could be made durable now. No provider may be called otherwise. */
  canRecord(): Promise<boolean> {
    return this.bus.canAppend();
  }

  /** Starts a record, whose ids a route needs before the record is written. */
  newHeader({ principal, requestId }: Exchange, action: string): RecordHeader {
    return newHeader({ org_id: principal.org.id, action, request_id: requestId, actor_id: principal.id });
  }

  /** Records a request that policy decided, with what its route adds, and returns the integrity hash. A dry run stores nothing. */
  async recordDecision(
    exchange: Exchange,
    inspected: InspectedRequest,
    fields: Partial<DecisionFields> = {},
    response?: InspectedResponse,
  ): Promise<string> {
    const decided = decisionFields(inspected, inspected.finished && (await inspected.finished), response);
    const record = recordOf(exchange, inspected.header, Object.assign(decided, fields));
    const body = canonicalJson(record);
    if (!inspected.request.dryRun) await this.append(exchange, record, body);
    return integrityHash(body);
  }

  /**
   * Records a scan, or the check of a tool's call or result, and returns what `work` gave. These routes have no answer without
   * an inspection, so a failure is recorded and thrown whatever `on_detector_failure` says.
   */
  async recordToolCheck<Result>(
    exchange: Exchange,
    action: string,
    work: Promise<Result>,
    describe: (result: Result) => Partial<DecisionFields>,
  ): Promise<Result> {
    const { org, agentId, isConfigStale } = exchange.principal;
    const write = (fields: Partial<DecisionFields>): Promise<void> => {
      const degraded = [...(org.models.areMissing ? ['models'] : []), ...(isConfigStale ? ['config_stale'] : [])];
      const own = { findings: [], detectors_run: ['rules'], degraded, agent_id: agentId, ...fields };
      const record = recordOf(exchange, this.newHeader(exchange, action), own);
      return this.append(exchange, record, canonicalJson(record));
    };
    const result = await work.catch(async (error: unknown) => {
      if (!isRequestError(error, 'invalid'))
        await write({ outcome: 'BLOCK', detectors_run: [], error: causeOfFailure(exchange, error) });
      throw error;
    });
    await write(describe(result));
    return result;
  }

  private append({ traceparent }: Exchange, record: AuditRecord, body: string): Promise<void> {
    return this.telemetry.watchAppend(this.bus, record, traceparent, (parent) => this.bus.append(body, parent));
  }
}

function recordOf(exchange: Exchange, header: RecordHeader, fields: Partial<DecisionFields>): AuditRecord {
  const { org, groupIds, userId } = exchange.principal;
  return {
    config_version: org.version,
    group_ids: groupIds,
    user_id: userId,
    latency_ms: elapsedMs(exchange),
    ...header,
    ...fields,
  };
}
