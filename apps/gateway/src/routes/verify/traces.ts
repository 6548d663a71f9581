import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { approvalStatus, type Trace, traceGet, traceList } from '@sallyport/contracts/http-api';
import { RequestError } from '@sallyport/contracts/proto';
import { traceTime } from '@sallyport/platform/audit-records';
import { AdminClient } from '../../admin-client/admin-client';
import type { Exchange } from '../../exchange';
import { endpoint, type Endpoints, ServesEndpoints } from '../../http/endpoint';
import { AuditLog, type LoggedRecord } from '../audit/audit-log';
import { VERIFY_DECISIONS } from './decisions';

/** How long a record may take to reach the log. A trace younger than this is waited for. */
const RECORD_LAG_MS = 2000;
const POLL_MS = 60;

@Injectable()
@ServesEndpoints()
export class Traces implements Endpoints {
  readonly endpoints = [
    endpoint(traceList, async (exchange, { query }) => {
      const { items, next_cursor } = await this.log.query(
        exchange,
        { ...query, action: 'verify' },
        visibleTo(exchange),
      );
      return { traces: items.map(traceOf), next_cursor };
    }),
    endpoint(traceGet, async (exchange, { params: { id = '' } }) => {
      const record = await this.find(exchange, id);
      const query = { approval_id: record.approval_id };
      const approval =
        record.approval_id === undefined ? undefined : await this.admin.call(exchange, approvalStatus, { query });
      return { ...traceOf(record), approval_status: approval?.effective_status };
    }),
  ];

  constructor(
    private readonly log: AuditLog,
    private readonly admin: AdminClient,
  ) {}

  private async find(exchange: Exchange, id: string): Promise<LoggedRecord> {
    for (;;) {
      const { items } = await this.log.query(exchange, { trace_id: id, limit: 1 }, visibleTo(exchange));
      if (items[0]?.outcome) return items[0];
      const mayYetArrive = items.length === 0 && Math.abs(Date.now() - traceTime(id)) < RECORD_LAG_MS;
      if (!mayYetArrive) throw new RequestError('not_found', 'Trace not found');
      await sleep(POLL_MS);
    }
  }
}

function visibleTo({ principal: { id, role } }: Exchange): { actorId?: string } {
  return role === 'client' ? { actorId: id } : {};
}

function traceOf(record: LoggedRecord): Trace {
  const decision = record.error || !record.outcome ? 'ERROR' : VERIFY_DECISIONS[record.outcome];
  return { ...record, decision, context: record.context ?? null };
}
