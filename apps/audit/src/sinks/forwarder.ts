import { Injectable, type OnApplicationShutdown, type OnModuleInit } from '@nestjs/common';
import type { SinkKind } from '@sallyport/contracts/http-api';
import { RequestError } from '@sallyport/contracts/proto';
import { CheckpointSigner } from '@sallyport/platform/audit-records';
import { Keyring } from '@sallyport/platform/crypto';
import { Database, openSinkAccess } from '@sallyport/platform/db';
import { Logger, Settings, succeedsWithin } from '@sallyport/platform/runtime';
import { Telemetry } from '@sallyport/platform/telemetry';
import { type ChainEntry, ChainReader } from '../chain-reader';
import { logRangeOf, signCheckpoints } from '../checkpoints';
import { PeriodicTask } from '../periodic-task';
import { backOffMs } from './back-off';
import { worstLag } from './lag';
import { Lease } from './lease';
import { SinkClient } from './sink-client';

const POLL_MS = 500;
const MAX_SINKS_AT_ONCE = 100;
/** The most record JSON in one batch. With its envelope, a batch stays under the 1 MB that many receivers allow. */
const BATCH_LENGTH = 400_000;
const STOP_WITHIN_MS = 1000;

/** Sends each sink its organization's records, in the chain's order and at least once. */
@Injectable()
export class Forwarder implements OnModuleInit, OnApplicationShutdown {
  private readonly client: SinkClient;
  private readonly polling = new PeriodicTask(POLL_MS, () => this.startDue());
  private readonly deliveries = new Set<Promise<void>>();

  constructor(
    private readonly database: Database,
    private readonly keyring: Keyring,
    private readonly signer: CheckpointSigner,
    private readonly logger: Logger,
    settings: Settings,
    telemetry: Telemetry,
  ) {
    this.client = new SinkClient(settings);
    telemetry.watchState({ sinks: () => worstLag(database) });
  }

  onModuleInit(): void {
    this.polling.start(this.logger);
  }

  /** Gives deliveries a moment to finish. Undelivered records stay in the database and are sent later. */
  async onApplicationShutdown(): Promise<void> {
    await this.polling.stop();
    await succeedsWithin(STOP_WITHIN_MS, Promise.all(this.deliveries));
    await this.client.close();
    await succeedsWithin(STOP_WITHIN_MS, Promise.all(this.deliveries));
  }

  private async startDue(): Promise<void> {
    for (const lease of await Lease.take(this.database, MAX_SINKS_AT_ONCE - this.deliveries.size)) {
      const delivery = this.runDelivery(lease).finally(() => this.deliveries.delete(delivery));
      this.deliveries.add(delivery);
    }
  }

  private async runDelivery(lease: Lease): Promise<void> {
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
    // If the database is down, the lease simply expires.
    await ending.catch(() => undefined);
  }

  /** Sends every record that was waiting when the delivery began. Returns the failure that stopped it, if any. */
  private async deliver(lease: Lease): Promise<Failure | undefined> {
    const { sink } = lease;
    const access = openSinkAccess(this.keyring, sink);
    const reader = new ChainReader(this.database, this.keyring.chainMac, sink.org_id);
    const bounds = await reader.bounds();
    const log = logRangeOf(sink.org_id, bounds);
    let after = Math.max(Number(sink.delivered_seq), bounds.pruned.seq);
    let room = BATCH_LENGTH;
    let waiting: ChainEntry[] = [];

    while (after < bounds.last && !this.polling.signal.aborted) {
      if (waiting.length === 0) waiting = await reader.read(after, bounds.last);
      const entries = firstFitting(waiting, room);
      const last = entries.at(-1);
      if (!last) break;
      const batch = {
        records: entries.map(({ record }) => record),
        checkpoints: signCheckpoints(this.signer, entries, log),
      };
      const result = await this.client.send(sink.kind as SinkKind, access, batch);
      if (!result.isAccepted) {
        if (result.status !== 413 || entries.length === 1) return result;
        room = entries.reduce((sum, { length }) => sum + length, 0) / 2;
        continue;
      }
      if (result.problem)
        this.logger.warn(result.problem, { sink_id: sink.id, first_seq: after + 1, last_seq: last.seq });
      if (!(await lease.advance(last.seq, result.problem))) break;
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

/** Returns the leading entries that fit in `room` characters. The first is always included, however long it is. */
function firstFitting(entries: readonly ChainEntry[], room: number): ChainEntry[] {
  let used = 0;
  return entries.filter(({ length }, index) => (used += length) <= room || index === 0);
}
