import { Injectable, type OnApplicationShutdown, type OnModuleInit } from '@nestjs/common';
import type { SinkKind } from '@sallyport/contracts/http-api';
import { RequestError } from '@sallyport/contracts/proto';
import { CheckpointSigner } from '@sallyport/platform/audit-records';
import { Keyring } from '@sallyport/platform/crypto';
import { Database, openSinkAccess } from '@sallyport/platform/db';
import { Logger, Settings, succeedsWithin } from '@sallyport/platform/runtime';
import { Telemetry } from '@sallyport/platform/telemetry';
import { ChainReader, type Entry } from '../chain-reader';
import { Routine } from '../routine';
import { spanOf, vouchFor } from '../vouch';
import { backOffMs } from './back-off';
import { worstLag } from './lag';
import { Lease } from './lease';
import { SinkClient } from './sink-client';

const POLL_MS = 500;
const MAX_SINKS_AT_ONCE = 100;
/** Of records. With its wrapping, a batch stays under the megabyte that many receivers allow. */
const BATCH_LENGTH = 400_000;
const STOP_WITHIN_MS = 1000;

/** Sends each sink its organization's records, in the chain's order and at least once. */
@Injectable()
export class Forwarder implements OnModuleInit, OnApplicationShutdown {
  private readonly courier: SinkClient;
  private readonly polling = new Routine(POLL_MS, () => this.startDue());
  private readonly turns = new Set<Promise<void>>();

  constructor(
    private readonly database: Database,
    private readonly keyring: Keyring,
    private readonly signer: CheckpointSigner,
    private readonly logger: Logger,
    settings: Settings,
    telemetry: Telemetry,
  ) {
    this.courier = new SinkClient(settings);
    telemetry.watchState({ sinks: () => worstLag(database) });
  }

  onModuleInit(): void {
    this.polling.start(this.logger);
  }

  /** What is not delivered by then waits in the database. */
  async onApplicationShutdown(): Promise<void> {
    await this.polling.stop();
    await succeedsWithin(STOP_WITHIN_MS, Promise.all(this.turns));
    await this.courier.close();
    await succeedsWithin(STOP_WITHIN_MS, Promise.all(this.turns));
  }

  private async startDue(): Promise<void> {
    for (const lease of await Lease.take(this.database, MAX_SINKS_AT_ONCE - this.turns.size)) {
      const turn = this.takeTurn(lease).finally(() => this.turns.delete(turn));
      this.turns.add(turn);
    }
  }

  private async takeTurn(lease: Lease): Promise<void> {
    const failure = await this.deliver(lease).catch((error: unknown): Failure => {
      if (error instanceof RequestError) return { problem: error.message };
      this.logger.fault('a delivery to a SIEM sink failed', error, { sink_id: lease.sink.id });
      return { problem: 'internal error' };
    });
    const { id, failures } = lease.sink;
    const hasFailed = failure && !this.polling.signal.aborted;
    if (hasFailed && failures === 0)
      this.logger.warn('a SIEM sink is failing; its records are kept', { sink_id: id, cause: failure.problem });
    const ending = hasFailed
      ? lease.fail(failure.problem, backOffMs(failures + 1, failure.retryAfter))
      : lease.release();
    // Without the database, the lease lapses by itself.
    await ending.catch(() => undefined);
  }

  /** Sends all that was waiting when the turn began. */
  private async deliver(lease: Lease): Promise<Failure | undefined> {
    const { sink } = lease;
    const access = openSinkAccess(this.keyring, sink);
    const reader = new ChainReader(this.database, this.keyring.chainMac, sink.org_id);
    const ends = await reader.ends();
    const log = spanOf(sink.org_id, ends);
    let after = Math.max(Number(sink.delivered_seq), ends.pruned.seq);
    let room = BATCH_LENGTH;
    let waiting: Entry[] = [];

    while (after < ends.last && !this.polling.signal.aborted) {
      if (waiting.length === 0) waiting = await reader.read(after, ends.last);
      const entries = firstFitting(waiting, room);
      const last = entries.at(-1);
      if (!last) break;
      const batch = { records: entries.map(({ record }) => record), checkpoints: vouchFor(this.signer, entries, log) };
      const receipt = await this.courier.send(sink.kind as SinkKind, access, batch);
      if (!receipt.isAccepted) {
        if (receipt.status !== 413 || entries.length === 1) return receipt;
        room = entries.reduce((sum, { length }) => sum + length, 0) / 2;
        continue;
      }
      if (receipt.problem)
        this.logger.warn(receipt.problem, { sink_id: sink.id, first_seq: after + 1, last_seq: last.seq });
      if (!(await lease.advance(last.seq, receipt.problem))) break;
      after = last.seq;
      waiting = waiting.slice(entries.length);
    }
    return undefined;
  }
}

interface Failure {
  readonly problem: string;
  readonly retryAfter?: string;
}

/** At least one, however long it is. */
function firstFitting(entries: readonly Entry[], room: number): Entry[] {
  let used = 0;
  return entries.filter(({ length }, index) => (used += length) <= room || index === 0);
}
