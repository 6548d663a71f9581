import { Injectable } from '@nestjs/common';
import type {
  AuditApi,
  CallContext,
  CheckChainRequest,
  CheckChainResponse,
  CountRequest,
  CountResponse,
  ExportRequest,
  ExportResponse,
  QueryRequest,
  QueryResponse,
} from '@sallyport/contracts/proto';
import { Keyring } from '@sallyport/platform/crypto';
import { Database } from '@sallyport/platform/db';
import { ChainReader } from './chain-reader';
import { checkChain } from './check-chain';
import { Exporter } from './exporter';
import { readCounts } from './hourly-counts';
import { queryRecords } from './query';
import { Sealer } from './sealer';

@Injectable()
export class AuditService implements AuditApi {
  constructor(
    private readonly database: Database,
    private readonly keyring: Keyring,
    private readonly sealer: Sealer,
    private readonly exporter: Exporter,
  ) {}

  async query(request: QueryRequest): Promise<QueryResponse> {
    await this.sealer.sealChanges(request.orgId);
    return this.database.run((db) => queryRecords(db, request));
  }

  async export(request: ExportRequest): Promise<ExportResponse> {
    if (request.cursor === undefined) await this.sealer.sealChanges(request.orgId);
    return this.exporter.next(request);
  }

  async checkChain({ orgId }: CheckChainRequest, { signal }: CallContext): Promise<CheckChainResponse> {
    await this.sealer.sealChanges(orgId);
    return checkChain(new ChainReader(this.database, this.keyring.chainMac, orgId), signal);
  }

  async count(request: CountRequest): Promise<CountResponse> {
    await this.sealer.sealChanges(request.orgId);
    return { hours: JSON.stringify(await this.database.run((db) => readCounts(db, request))) };
  }
}
