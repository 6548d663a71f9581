import { Injectable, type OnApplicationShutdown, type OnModuleInit } from '@nestjs/common';
import { Bus, type Consumer } from '@sallyport/platform/bus';
import { Keyring } from '@sallyport/platform/crypto';
import { Database } from '@sallyport/platform/db';
import { Logger } from '@sallyport/platform/runtime';
import { Telemetry } from '@sallyport/platform/telemetry';
import { readArrival } from './arrivals';
import { Routine } from './routine';
import { type Arrival, seal } from './seal';

const SWEEP_MS = 2000;

/** Seals records into their chains: decisions as the bus brings them, and changes soon after they commit. */
@Injectable()
export class Sealer implements OnModuleInit, OnApplicationShutdown {
  private consumer?: Consumer;
  private readonly sweeping = new Routine(SWEEP_MS, () => this.sweep());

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

  /** Called before a read, so that a change shows in the log as soon as its call has returned. */
  async sealChanges(orgId: string): Promise<void> {
    const waiting = await this.database.run((db) =>
      db.auditRecord.findFirst({ where: { org_id: orgId, seq: null }, select: { id: true } }),
    );
    if (waiting) await this.extend(orgId, []);
  }

  private async store(bodies: string[]): Promise<void> {
    const byOrg = new Map<string, Arrival[]>();
    for (const body of bodies) {
      const arrival = readArrival(body);
      if (!arrival)
        this.logger.warn('a message on the audit bus is not a record, and was dropped', { length: body.length });
      else if (!byOrg.get(arrival.record.org_id)?.push(arrival)) byOrg.set(arrival.record.org_id, [arrival]);
    }
    await Promise.all(Array.from(byOrg, ([orgId, arrivals]) => this.extend(orgId, arrivals)));
  }

  private async sweep(): Promise<void> {
    const orgs = await this.database.run(
      (db) => db.$queryRaw<{ id: string }[]>`
          SELECT id FROM org, LATERAL (SELECT 1 FROM audit_record WHERE org_id = org.id AND seq IS NULL LIMIT 1) AS unsealed`,
    );
    for (const { id } of orgs) await this.extend(id, []);
  }

  private extend(orgId: string, arrivals: readonly Arrival[]): Promise<void> {
    return this.database.transaction((tx) => seal(tx, this.keyring.chainMac, orgId, arrivals));
  }
}
