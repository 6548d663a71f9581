import { setTimeout as sleep } from 'node:timers/promises';
import type { CountedHour } from '@sallyport/contracts/http-api';
import { bodyOf } from '../../support/caller';
import { newOrg, type Org } from '../../support/org';
import { type Mode, type Product, startProduct } from '../../support/product';
import { UNHINDERED } from '../load';
import { addProvider } from '../proxied';
import type { Own } from '../scope';
import { sum } from '../statistics';
import type { Contender } from './contender';
import type { Provider } from './provider';

const POLL_MS = 20;
/** A log that has not grown for this long has lost records. */
const STALLED_MS = 30_000;

/** A new organization of a running product, under the starter policy. */
export class Tenant implements Contender {
  readonly inspects = true;
  sent = 0;

  private constructor(
    readonly name: string,
    readonly product: Product,
    readonly provider: Provider,
    readonly org: Org,
    readonly headers: Record<string, string>,
  ) {}

  static async of(name: string, product: Product, provider: Provider): Promise<Tenant> {
    const org = await newOrg(product);
    await addProvider(org, provider);
    const { key } = await org.newKey(UNHINDERED);
    return new Tenant(name, product, provider, org, { authorization: `Bearer ${key}` });
  }

  /** The only one of a product that is started for it, with models off. */
  static async start(mode: Mode, provider: Provider, own: Own): Promise<Tenant> {
    return Tenant.of(mode, own(await startProduct({ mode })), provider);
  }

  get url(): string {
    return this.product.url;
  }

  get processes(): Record<string, number> {
    return this.product.processes;
  }

  /** Waits until the audit log has exactly one record for each request. */
  async drain(): Promise<void> {
    for (let [before, grewAt] = [0, performance.now()]; ; await sleep(POLL_MS)) {
      const { hours } = bodyOf(await this.org.admin.get<{ hours: CountedHour[] }>('/api/admin/audit-logs/counts'));
      const stored = sum(hours.map(({ actions }) => actions.chat_completion ?? 0));
      if (stored === this.sent) return;
      if (stored > before) [before, grewAt] = [stored, performance.now()];
      if (stored > this.sent || performance.now() > grewAt + STALLED_MS)
        throw new Error(`the audit log has ${stored} records for ${this.sent} requests`);
    }
  }
}
