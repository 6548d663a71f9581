import { setTimeout as sleep } from 'node:timers/promises';
import type { CountedHour } from '@sallyport/contracts/http-api';
import { bodyOf } from '../../support/caller';
import { newOrg, type Org } from '../../support/org';
import { type Product, startProduct } from '../../support/product';
import { UNHINDERED } from '../load';
import { addProvider } from '../proxied';
import { type ChatRecord, chatRecordsOf, requireReadWhole } from '../records';
import type { Own } from '../scope';
import { sum } from '../statistics';
import { modelsOf, startWithModels } from '../with-models';
import { type Contender, type Setup, SETUPS } from './contender';
import type { Provider } from './provider';

const POLL_MS = 20;
/** A log that has not grown for this long has lost records. */
const STALLED_MS = 30_000;

interface Account {
  readonly org: Org;
  readonly headers: Record<string, string>;
}

/** A new organization of a running product, under the starter policy. */
export class Tenant implements Contender {
  readonly inspects = true;
  sent = 0;
  /** How many of the requests in `sent` went to earlier organizations. */
  private sentBefore = 0;

  private constructor(
    readonly name: string,
    readonly product: Product,
    readonly provider: Provider,
    private readonly hasModels: boolean,
    private account: Account,
  ) {}

  static async of(name: string, product: Product, provider: Provider): Promise<Tenant> {
    const hasModels = (await modelsOf(product)) !== 'off';
    return new Tenant(name, product, provider, hasModels, await newAccount(product, provider));
  }

  /** Starts a product for this tenant alone. */
  static async start(name: Setup, provider: Provider, own: Own): Promise<Tenant> {
    const { mode, hasModels } = SETUPS[name];
    return Tenant.of(name, own(await (hasModels ? startWithModels : startProduct)({ mode })), provider);
  }

  get url(): string {
    return this.product.url;
  }

  get processes(): Record<string, number> {
    return this.product.processes;
  }

  get org(): Org {
    return this.account.org;
  }

  get headers(): Record<string, string> {
    return this.account.headers;
  }

  /** Models cache their scores for each organization, so a new one starts with nothing cached. The rules have no cache. */
  async emptyCaches(): Promise<void> {
    if (!this.hasModels) return;
    this.account = await newAccount(this.product, this.provider);
    this.sentBefore = this.sent;
  }

  /** Waits until the audit log has exactly one record for each request. */
  async drain(): Promise<void> {
    const sent = this.sent - this.sentBefore;
    for (let [before, grewAt] = [0, performance.now()]; ; await sleep(POLL_MS)) {
      const { hours } = bodyOf(await this.org.admin.get<{ hours: CountedHour[] }>('/api/admin/audit-logs/counts'));
      const stored = sum(hours.map(({ actions }) => actions.chat_completion ?? 0));
      if (stored === sent) return;
      if (stored > before) [before, grewAt] = [stored, performance.now()];
      if (stored > sent || performance.now() > grewAt + STALLED_MS)
        throw new Error(`the audit log has ${stored} records for ${sent} requests`);
    }
  }

  /** With models, the records since `emptyCaches`. Throws if any of those requests was not read whole. */
  async checkedRecords(): Promise<ChatRecord[]> {
    if (!this.hasModels) return [];
    const records = await chatRecordsOf(this.org);
    requireReadWhole(records, this.sent - this.sentBefore);
    return records;
  }
}

async function newAccount(product: Product, provider: Provider): Promise<Account> {
  const org = await newOrg(product);
  await addProvider(org, provider);
  const { key } = await org.newKey(UNHINDERED);
  return { org, headers: { authorization: `Bearer ${key}` } };
}
