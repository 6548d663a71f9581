import { Inject, Injectable } from '@nestjs/common';
import {
  auditChain,
  auditCounts,
  auditExport,
  auditLogs,
  auditPublicKey,
  type ChainProblem,
  EXPORT_TYPES,
  type LogFilter,
  type LogQuery,
  type ShownRecord,
} from '@sallyport/contracts/http-api';
import {
  type AuditApi,
  type CallContext,
  type RecordFilter,
  RequestError,
  type SealedRecord,
  SERVICES,
} from '@sallyport/contracts/proto';
import { type AuditRecord, CheckpointSigner, integrityHash } from '@sallyport/platform/audit-records';
import { Keyring } from '@sallyport/platform/crypto';
import { Settings } from '@sallyport/platform/runtime';
import { callContext, type Exchange } from '../../exchange';
import { JsonText } from '../../http/answers';
import { Download } from '../../http/download';
import { endpoint, type Endpoints, ServesEndpoints } from '../../http/endpoint';

/** A walk reads every record that the organization has. */
const CHAIN_TIMEOUT_MS = 3_600_000;
const DAY_MS = 86_400_000;
const MAX_COUNTED_DAYS = 92;

export type LoggedRecord = AuditRecord & ShownRecord;

@Injectable()
@ServesEndpoints()
export class AuditLog implements Endpoints {
  readonly endpoints = [
    endpoint(auditLogs, (exchange, { query }) => this.query(exchange, query)),
    endpoint(auditExport, (exchange, { query: { format, ...filter } }) => {
      const file = {
        name: `audit-log-${new Date().toISOString().slice(0, 10)}.${format}`,
        type: `${EXPORT_TYPES[format]}; charset=utf-8`,
      };
      return Promise.resolve(new Download(file, this.pieces(exchange, format, filterOf(filter))));
    }),
    endpoint(auditChain, async (exchange) => {
      const context = callContext(exchange, CHAIN_TIMEOUT_MS);
      const found = await this.audit.checkChain({ orgId: exchange.principal.org.id }, context);
      return {
        ok: found.firstBroken === undefined,
        records: found.records,
        first_broken: found.firstBroken,
        problem: found.problem as ChainProblem | undefined,
        seq: found.brokenSeq,
      };
    }),
    endpoint(auditPublicKey, () =>
      Promise.resolve({ algorithm: 'Ed25519', public_key: new CheckpointSigner(this.keyring.chainMac).publicKey }),
    ),
    endpoint(auditCounts, async (exchange, { query }) => {
      const request = { orgId: exchange.principal.org.id, ...periodOf(query) };
      return new JsonText(`{"hours":${(await this.audit.count(request, this.contextOf(exchange))).hours}}`);
    }),
  ];

  constructor(
    @Inject(SERVICES.audit.fullName) private readonly audit: AuditApi,
    private readonly settings: Settings,
    private readonly keyring: Keyring,
  ) {}

  /** A page of the caller's organization's records, newest first. */
  async query(
    exchange: Exchange,
    { limit, cursor, ...filter }: LogQuery,
    narrowed: Partial<Pick<RecordFilter, 'kinds' | 'actorId'>> = {},
  ): Promise<{ items: LoggedRecord[]; next_cursor: string | null }> {
    const request = { orgId: exchange.principal.org.id, filter: { ...filterOf(filter), ...narrowed }, limit, cursor };
    const { records, nextCursor } = await this.audit.query(request, this.contextOf(exchange));
    return { items: records.map(shown), next_cursor: nextCursor ?? null };
  }

  private async *pieces(exchange: Exchange, format: string, filter: RecordFilter): AsyncGenerator<Uint8Array> {
    const orgId = exchange.principal.org.id;
    let cursor: string | undefined;
    do {
      // A client that leaves is noticed between pieces, so it is never taken for a failure of the audit service.
      const context = { ...this.contextOf(exchange), signal: undefined };
      const piece = await this.audit.export({ orgId, filter, format, cursor }, context);
      yield piece.bytes;
      cursor = piece.nextCursor;
    } while (cursor !== undefined);
  }

  private contextOf(exchange: Exchange): CallContext {
    return callContext(exchange, this.settings.limits.callTimeoutMs);
  }
}

function filterOf(filter: LogFilter): RecordFilter {
  const { action, request_id, trace_id, actor_id, finding_type, created_after, created_before, ...sameNames } = filter;
  return {
    ...sameNames,
    kinds: action?.split(',') ?? [],
    requestId: request_id,
    traceId: trace_id,
    actorId: actor_id,
    findingType: finding_type,
    createdAfter: created_after,
    createdBefore: created_before,
  };
}

function periodOf({ created_after, created_before }: LogFilter): { after: string; before: string } {
  const before = created_before ?? new Date().toISOString();
  const after = created_after ?? new Date(Date.parse(before) - DAY_MS).toISOString();
  if (Date.parse(before) - Date.parse(after) > MAX_COUNTED_DAYS * DAY_MS)
    throw new RequestError('invalid', `created_after must be at most ${MAX_COUNTED_DAYS} days before the period's end`);
  return { after, before };
}

function shown({ body, seq }: SealedRecord): LoggedRecord {
  return { ...(JSON.parse(body) as AuditRecord), seq, integrity_hash: integrityHash(body) };
}
