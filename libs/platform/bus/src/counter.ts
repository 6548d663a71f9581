import { RequestError } from '@sallyport/contracts/proto';
import { LRUCache } from 'lru-cache';
import type { Table } from './table';

const MAX_ATTEMPTS = 100;

/** What this process knows of one key. */
interface Account {
  /** Taken by all gateways, as of `revision`. */
  taken: number;
  revision: number;
  /** Taken by this process, and not yet spent. */
  leased: number;
  waiting: number;
  refilling?: Promise<void>;
}

/** Counts against a limit across gateways. Requests that wait at the same time share one write. */
export class Counter {
  // With `max`, the cache would allocate all its slots at once.
  private readonly accounts = new LRUCache<string, Account>({
    maxSize: 100_000,
    sizeCalculation: () => 1,
    memoMethod: () => ({ taken: 0, revision: 0, leased: 0, waiting: 0 }),
  });

  constructor(private readonly table: Table) {}

  /**
   * Uses one unit of the limit, and returns how many are left, or undefined if none was. It also reserves up to `lease`
   * units for later. With no lease the count is exact; otherwise a gateway may refuse while another still holds a few.
   */
  async spend(key: string, limit: number, lease = 0): Promise<number | undefined> {
    const account = this.accounts.memo(key);
    // A limit that has been lowered takes back what was leased under the old one.
    while (account.leased === 0 || account.taken - account.leased >= limit) {
      if (account.taken - account.leased >= limit) return undefined;
      account.waiting += 1;
      try {
        await (account.refilling ??= this.refill(key, account, limit, lease).finally(
          () => (account.refilling = undefined),
        ));
      } finally {
        account.waiting -= 1;
      }
    }
    account.leased -= 1;
    return limit - account.taken + account.leased;
  }

  async isSpent(key: string, limit: number): Promise<boolean> {
    return Number((await this.table.read(key))?.value ?? 0) >= limit;
  }

  private async refill(key: string, account: Account, limit: number, lease: number): Promise<void> {
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt += 1) {
      const wanted = Math.min(account.waiting + lease, limit - account.taken);
      if (wanted <= 0) return;
      const revision = await this.table.write(key, String(account.taken + wanted), account.revision);
      if (revision !== undefined) {
        Object.assign(account, { revision, taken: account.taken + wanted, leased: account.leased + wanted });
        return;
      }
      const entry = await this.table.read(key);
      Object.assign(account, { revision: entry?.revision ?? 0, taken: Number(entry?.value ?? 0) });
    }
    throw new RequestError('unavailable', 'the shared counters are too busy');
  }
}
