import { Injectable } from '@nestjs/common';
import { type ExportRequest, type ExportResponse, type RecordFilter, RequestError } from '@sallyport/contracts/proto';
import { CheckpointSigner, CSV_HEADER, csvRow, type PublishedRecord } from '@sallyport/platform/audit-records';
import { Keyring } from '@sallyport/platform/crypto';
import { Database } from '@sallyport/platform/db';
import { ChainReader, PAGE, toPublishedRecord } from './chain-reader';
import { type LogRange, logRangeOf, signCheckpoints } from './checkpoints';
import { findRecords } from './query';

/** The state of an export, carried in its cursor. An export covers the log as it was when the export began. */
interface ExportCursor {
  readonly after: number;
  readonly last: number;
  readonly log: LogRange;
}

/** Writes exports, a page for each call. It keeps nothing between calls, so any replica can take any page. */
@Injectable()
export class Exporter {
  constructor(
    private readonly database: Database,
    private readonly keyring: Keyring,
    private readonly signer: CheckpointSigner,
  ) {}

  async next({ orgId, filter, format, cursor }: ExportRequest): Promise<ExportResponse> {
    const reader = new ChainReader(this.database, this.keyring.chainMac, orgId);
    const progress = cursor === undefined ? await startOf(reader) : (JSON.parse(cursor) as ExportCursor);
    const isSigned =
      format === 'ndjson' &&
      Object.values(filter)
        .flat()
        .every((value) => value === undefined);
    const records = await (isSigned ? this.signedPage(reader, progress) : this.plainPage(orgId, filter, progress));

    const lines = records.map(format === 'csv' ? csvRow : (record) => `${JSON.stringify(record)}\n`);
    const header = format === 'csv' && cursor === undefined ? CSV_HEADER : '';
    const after = records.at(-1)?.seq ?? progress.last;
    return {
      bytes: Buffer.from(header + lines.join('')),
      nextCursor: after < progress.last ? JSON.stringify({ ...progress, after }) : undefined,
    };
  }

  /** Attaches each checkpoint to the first record that it covers, so that every line of the export is a record. */
  private async signedPage(reader: ChainReader, { after, last, log }: ExportCursor): Promise<PublishedRecord[]> {
    const entries = await reader.read(after, last);
    if (entries[0]?.isValid && entries[0].seq > after + 1)
      throw new RequestError('unavailable', 'retention has just removed records of this export; start it again');
    const checkpoints = new Map(signCheckpoints(this.signer, entries, log).map((each) => [each.first_seq, each]));
    return entries.map(({ seq, record }) => Object.assign(record, { checkpoint: checkpoints.get(seq) }));
  }

  private async plainPage(
    orgId: string,
    filter: RecordFilter,
    { after, last }: ExportCursor,
  ): Promise<PublishedRecord[]> {
    const range = { from: after + 1, to: last, order: 'asc', limit: PAGE } as const;
    return (await this.database.run((db) => findRecords(db, orgId, filter, range))).map(toPublishedRecord);
  }
}

async function startOf(reader: ChainReader): Promise<ExportCursor> {
  const bounds = await reader.bounds();
  return { after: bounds.pruned.seq, last: bounds.last, log: logRangeOf(reader.orgId, bounds) };
}
