import { Injectable, type OnApplicationShutdown, type OnModuleInit } from '@nestjs/common';
import { Bus, type Consumer } from '@sallyport/platform/bus';
import { Keyring } from '@sallyport/platform/crypto';
import { Database } from '@sallyport/platform/db';
import { Logger } from '@sallyport/platform/runtime';
import { Telemetry } from '@sallyport/platform/telemetry';
import { parseIncomingRecord } from './incoming-record';
import { PeriodicTask } from './periodic-task';
import { type IncomingRecord, seal } from './seal';

const SWEEP_MS = 2000;

/**
 * Appends records to their organizations' chains ("seals" them): decisions as they arrive on the bus, and configuration
 * changes soon after they commit.
 */
@Injectable()
export class Sealer implements OnModuleInit, OnApplicationShutdown {
  private consumer?: Consumer;
  private readonly sweeping = new PeriodicTask(SWEEP_MS, () => this.sweep());

  constructor(
    private readonly database: Database,
    private readonly keyring: Keyring,
    private readonly bus: Bus,
    private readonly logger: Logger,
    private readonly telemetry: Telemetry,
  ) {}

  onModuleInit(): void {
    this.consumer = this.bus.consume(this.telemetry.watchStoring(this.bus, (bodies) => this.store(bodies)));
    this.sweeping.start(this.logger);
  }

  async onApplicationShutdown(): Promise<void> {
    await Promise.all([this.sweeping.stop(), this.consumer?.stop()]);
  }

  /** Seals pending configuration changes. Reads call this first, so that a change shows in the log at once. */
  async sealChanges(orgId: string): Promise<void> {
    const waiting = await this.database.run((db) =>
      db.auditRecord.findFirst({ where: { org_id: orgId, seq: null }, select: { id: true } }),
    );
    if (waiting) await this.extend(orgId, []);
  }

  private async store(bodies: string[]): Promise<void> {
    const byOrg = new Map<string, IncomingRecord[]>();
    for (const body of bodies) {
      const item = parseIncomingRecord(body);
      if (!item)
        this.logger.warn('a message on the audit bus is not a record, and was dropped', { length: body.length });
      else if (!byOrg.get(item.record.org_id)?.push(item)) byOrg.set(item.record.org_id, [item]);
    }
    await Promise.all(Array.from(byOrg, ([orgId, incoming]) => this.extend(orgId, incoming)));
  }

  private async sweep(): Promise<void> {
    const orgs = await this.database.run(
      (db) => db.$queryRaw<{ id: string }[]>`
          SELECT id FROM org, LATERAL (SELECT 1 FROM audit_record WHERE org_id = org.id AND seq IS NULL LIMIT 1) AS unsealed`,
    );
    for (const { id } of orgs) await this.extend(id, []);
  }

  private extend(orgId: string, incoming: readonly IncomingRecord[]): Promise<void> {
    return this.database.transaction((tx) => seal(tx, this.keyring.chainMac, orgId, incoming));
  }
}
