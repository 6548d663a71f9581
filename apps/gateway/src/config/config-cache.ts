import { randomUUID } from 'node:crypto';
import { Injectable, type OnApplicationShutdown, type OnModuleInit } from '@nestjs/common';
import { Bus } from '@sallyport/platform/bus';
import { Keyring } from '@sallyport/platform/crypto';
import {
  CONFIG_CHANGED,
  Database,
  heartbeat,
  LEASE_MS,
  type OrgSnapshot,
  retireGateway,
  snapshotsAfter,
} from '@sallyport/platform/db';
import { Logger, Settings, succeedsWithin } from '@sallyport/platform/runtime';
import { compileKeys, type KeyEntry, type OrgConfig } from './org-config';

const HEARTBEAT_MS = 1000;
/** How long a request waits for a lapsed lease to be renewed: at first, and once the database is known to be down. */
const RENEWAL_WAIT_MS = { first: 2000, again: 100 };

/** Keeps every organization's configuration in memory, so that no request reads the database. */
@Injectable()
export class ConfigCache implements OnModuleInit, OnApplicationShutdown {
  private readonly id = randomUUID();
  private readonly byHash = new Map<string, KeyEntry>();
  private readonly byOrg = new Map<string, KeyEntry[]>();
  private applied = -1n;
  private leaseEnd = 0;
  private failing = false;
  private following?: Promise<void>;
  private askAgain = false;
  private timer?: NodeJS.Timeout;

  constructor(
    private readonly database: Database,
    private readonly keyring: Keyring,
    private readonly bus: Bus,
    private readonly logger: Logger,
    private readonly settings: Settings,
  ) {}

  async onModuleInit(): Promise<void> {
    this.timer = setInterval(() => void this.refresh(), HEARTBEAT_MS);
    this.bus.onHint(CONFIG_CHANGED, () => void this.refresh());
    await this.refresh();
  }

  async onApplicationShutdown(): Promise<void> {
    clearInterval(this.timer);
    this.timer = undefined;
    await succeedsWithin(
      RENEWAL_WAIT_MS.first,
      Promise.resolve(this.following).then(() => retireGateway(this.database, this.id)),
    );
  }

  get isLoaded(): boolean {
    return this.applied >= 0n;
  }

  /** While this holds, no change whose call has returned is missing here. */
  get isCurrent(): boolean {
    return performance.now() < this.leaseEnd;
  }

  /** One bounded try to become current again. */
  async renew(): Promise<void> {
    await succeedsWithin(this.failing ? RENEWAL_WAIT_MS.again : RENEWAL_WAIT_MS.first, this.refresh());
    if (!this.isCurrent) this.failing = true;
  }

  findKey(key: string): KeyEntry | undefined {
    return this.byHash.get(this.keyring.fingerprint(key));
  }

  findKeyByHash(hash: string): KeyEntry | undefined {
    return this.byHash.get(hash);
  }

  /** The newest version of an organization's configuration, which may be later than the one that a request holds. */
  findOrg(id: string): OrgConfig | undefined {
    return this.byOrg.get(id)?.[0]?.org;
  }

  /** Ends after a question that was put to the database later than this call. */
  private refresh(): Promise<void> {
    this.askAgain = true;
    return (this.following ??= this.follow().finally(() => (this.following = undefined)));
  }

  private async follow(): Promise<void> {
    try {
      while (this.askAgain && this.timer) {
        this.askAgain = false;
        const askedAt = performance.now();
        const newest = await heartbeat(this.database, this.id, this.applied);
        if (newest !== this.applied) {
          // A lower revision means that the database was restored from a backup.
          if (newest < this.applied) await this.load(-1n, true);
          else await this.load(this.applied, false);
          this.applied = newest;
          // The writer is waiting to hear of it.
          this.askAgain = true;
        }
        this.leaseEnd = askedAt + LEASE_MS;
        this.failing = false;
      }
    } catch (error) {
      if (!this.failing) this.logger.outage('the configuration cannot be refreshed', error);
      this.failing = true;
    }
  }

  private async load(after: bigint, forgetOthers: boolean): Promise<void> {
    const snapshots = await snapshotsAfter(this.database, after);
    for (const id of forgetOthers ? [...this.byOrg.keys()] : snapshots.map(({ id }) => id)) {
      for (const { key } of this.byOrg.get(id) ?? []) this.byHash.delete(key.hash);
      this.byOrg.delete(id);
    }
    for (const snapshot of snapshots) this.add(snapshot);
  }

  private add(snapshot: OrgSnapshot): void {
    try {
      const entries = compileKeys(snapshot, this.keyring, this.settings.models);
      this.byOrg.set(snapshot.id, entries);
      for (const entry of entries) this.byHash.set(entry.key.hash, entry);
    } catch (error) {
      this.logger.fault("an organization's configuration is damaged, so its keys are refused", error, {
        org_id: snapshot.id,
      });
    }
  }
}
