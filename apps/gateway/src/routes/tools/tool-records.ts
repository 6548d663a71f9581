import { Injectable } from '@nestjs/common';
import { isRequestError } from '@sallyport/contracts/proto';
import { type AuditRecord, canonicalJson, type DecisionFields, newHeader } from '@sallyport/platform/audit-records';
import { Bus } from '@sallyport/platform/bus';
import { Telemetry } from '@sallyport/platform/telemetry';
import { elapsedMs, type Exchange } from '../../exchange';
import { causeOfFailure } from '../../inspection/decider';

/** Records scan, decide and redact, which answer from their own patterns and presets rather than from policy. */
@Injectable()
export class ToolRecords {
  constructor(
    private readonly bus: Bus,
    private readonly telemetry: Telemetry,
  ) {}

  /**
   * Gives the result of `work` once its record is durable. These routes have no answer without an inspection, so a
   * failure is recorded and refused whatever `on_detector_failure` says.
   */
  async around<Result>(
    exchange: Exchange,
    door: string,
    work: Promise<Result>,
    describe: (result: Result) => Partial<DecisionFields>,
  ): Promise<Result> {
    const result = await work.catch(async (error: unknown) => {
      if (!isRequestError(error, 'invalid'))
        await this.append(exchange, door, {
          outcome: 'BLOCK',
          detectors_run: [],
          error: causeOfFailure(exchange, error),
        });
      throw error;
    });
    await this.append(exchange, door, describe(result));
    return result;
  }

  private append(exchange: Exchange, action: string, fields: Partial<DecisionFields>): Promise<void> {
    const { org, key, user, groupIds, stale } = exchange.principal;
    const record: AuditRecord = {
      ...newHeader({ org_id: org.id, action, request_id: exchange.requestId, actor_id: key.id }),
      findings: [],
      detectors_run: ['rules'],
      degraded: [...(org.models.areMissing ? ['models'] : []), ...(stale ? ['config_stale'] : [])],
      config_version: org.version,
      group_ids: groupIds,
      user_id: user?.id,
      agent_id: key.agent_id ?? undefined,
      latency_ms: elapsedMs(exchange),
      ...fields,
    };
    return this.telemetry.append(this.bus, record, canonicalJson(record), exchange.traceparent);
  }
}
