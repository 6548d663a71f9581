import { Injectable, type OnApplicationShutdown, type OnModuleInit } from '@nestjs/common';
import {
  canonicalJson,
  type ChainPosition,
  newHeader,
  newRequestId,
  prunedTag,
  SYSTEM_ACTOR,
} from '@sallyport/platform/audit-records';
import { Keyring } from '@sallyport/platform/crypto';
import { Database, openRetention, type Rows } from '@sallyport/platform/db';
import { Logger } from '@sallyport/platform/runtime';
import { ChainReader } from './chain-reader';
import { PeriodicTask } from './periodic-task';
import { seal } from './seal';

const DAY_MS = 86_400_000;
const SWEEP_MS = 600_000;
/** The chain is locked while a batch is deleted, so this limits how long new records have to wait. */
const RECORDS_AT_ONCE = 5000;

type Org = Pick<Rows.Org, 'id' | 'retention'>;

/** Removes the records that an organization no longer keeps, from the start of its chain. */
@Injectable()
export class Retention implements OnModuleInit, OnApplicationShutdown {
  private readonly sweeping = new PeriodicTask(SWEEP_MS, () => this.sweep(Date.now()));

  constructor(
    private readonly database: Database,
    private readonly keyring: Keyring,
    private readonly logger: Logger,
  ) {}

  onModuleInit(): void {
    this.sweeping.start(this.logger);
  }

  onApplicationShutdown(): Promise<void> {
    return this.sweeping.stop();
  }

  async sweep(now: number): Promise<void> {
    const orgs = await this.database.run((db) =>
      db.org.findMany({ where: { retention: { not: null } }, select: { id: true, retention: true } }),
    );
    for (const org of orgs) {
      try {
        while (!this.sweeping.signal.aborted && (await this.prune(org, now)));
      } catch (error) {
        this.logger.fault('retention failed', error, { org_id: org.id });
      }
    }
  }

  /** Deletes one batch of expired records. Returns true if there may be more to delete. */
  private async prune(org: Org, now: number): Promise<boolean> {
    const days = openRetention(this.keyring, org) ?? Infinity;
    const reader = new ChainReader(this.database, this.keyring.chainMac, org.id);
    const { pruned, last } = await reader.bounds();
    const sinks = await this.database.run((db) =>
      db.siemSink.aggregate({ where: { org_id: org.id, enabled: true }, _min: { delivered_seq: true } }),
    );
    const most = pruned.seq + RECORDS_AT_ONCE;
    let expired = pruned;
    for await (const entry of reader.walk(pruned.seq, Math.min(last, most, Number(sinks._min.delivered_seq ?? last)))) {
      // Removing a broken record would remove the evidence, and leave a chain that verifies.
      if (!entry.isValid) this.logger.warn('retention stops at a broken record', { org_id: org.id, seq: entry.seq });
      if (!entry.isValid || Date.parse(entry.record.timestamp) > now - days * DAY_MS) break;
      expired = entry;
    }
    return expired !== pruned && (await this.remove(org, days, pruned, expired)) && expired.seq === most;
  }

  /**
   * Deletes the records, moves the chain's start and records the deletion, in one transaction. Returns false if the
   * retention setting or the chain's start changed in the meantime.
   */
  private remove(org: Org, days: number, from: ChainPosition, to: ChainPosition): Promise<boolean> {
    const { id: org_id, retention } = org;
    const mac = this.keyring.chainMac;
    return this.database.transaction(async (tx) => {
      const current = await tx.org.findFirst({ where: { id: org_id, retention } });
      if (!current) return false;
      const moved = await tx.auditChain.updateMany({
        where: { org_id, pruned_seq: from.seq },
        data: { pruned_seq: to.seq, pruned_link: to.link, pruned_tag: prunedTag(mac, org_id, to) },
      });
      if (moved.count === 0) return false;
      await tx.auditRecord.deleteMany({ where: { org_id, seq: { gt: from.seq, lte: to.seq } } });
      const record = {
        ...newHeader({ org_id, action: 'audit_records_deleted', request_id: newRequestId(), actor_id: SYSTEM_ACTOR }),
        object_id: org_id,
        changed_by: SYSTEM_ACTOR,
        config_version: current.config_version,
        details: { first_seq: from.seq + 1, last_seq: to.seq, retention_days: days },
      };
      await seal(tx, mac, org_id, [{ record, body: canonicalJson(record) }]);
      return true;
    });
  }
}
