import { randomUUID } from 'node:crypto';
import type { ShownRecord } from '@sallyport/contracts/http-api';
import type { OrgSettings } from '@sallyport/contracts/proto';
import type { RuleSpec } from '@sallyport/policy/engine';
import { type Answer, bodyOf, Caller } from './caller';
import { eventually } from './eventually';
import type { Product } from './product';

export function operatorOf(product: Product): Caller {
  return new Caller(product.url, product.operatorKey);
}

/** An organization with the starter rules and an empty log, so that tests can share one running product. */
export async function newOrg(product: Product): Promise<Org> {
  const { id, admin_key } = await operatorOf(product).create<{ id: string; admin_key: string }>('/api/admin/orgs', {
    name: randomUUID(),
  });
  return new Org(id, new Caller(product.url, admin_key));
}

export class Org {
  constructor(
    readonly id: string,
    readonly admin: Caller,
  ) {}

  /** Where its policy rules and settings are. */
  get path(): string {
    return `/api/admin/orgs/${this.id}`;
  }

  /** A caller with a new key, a client's unless `fields` say otherwise. `id` is the key's. */
  async newKey(fields: object = {}): Promise<Caller & { id: string }> {
    const { id, key } = await this.admin.create<{ id: string; key: string }>('/api/admin/keys', {
      name: randomUUID(),
      role: 'client',
      ...fields,
    });
    return Object.assign(new Caller(this.admin.url, key), { id });
  }

  addRule(rule: Partial<RuleSpec>): Promise<{ id: string }> {
    return this.admin.create(`${this.path}/policy-rules`, { name: randomUUID(), ...rule });
  }

  async configure(settings: Partial<OrgSettings>): Promise<void> {
    bodyOf(await this.admin.patch(`${this.path}/dlp-config`, settings));
  }

  /** One page of the audit log as it is now. */
  async records(query: Record<string, string> = {}): Promise<ShownRecord[]> {
    const path = `/api/admin/audit-logs?${new URLSearchParams(query).toString()}`;
    return bodyOf(await this.admin.get<{ items: ShownRecord[] }>(path)).items;
  }

  /** Waits for the record of a request. */
  recordOf({ requestId }: Pick<Answer, 'requestId'>): Promise<ShownRecord> {
    if (!requestId) throw new Error('the answer has no request id');
    return eventually(async () => {
      const [record] = await this.records({ request_id: requestId });
      if (!record) throw new Error(`${requestId} has no audit record`);
      return record;
    });
  }
}
