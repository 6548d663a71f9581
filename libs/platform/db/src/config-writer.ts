import { RequestError } from '@sallyport/contracts/proto';
import {
  type AuditRecord,
  canonicalJson,
  type ChangeFields,
  newHeader,
  unsealedTag,
} from '@sallyport/platform/audit-records';
import type { Keyring } from '@sallyport/platform/crypto';
import { insertAuditRows } from './audit-rows';
import type { Database, Transaction } from './database';
import { awaitGateways } from './heartbeats';

/** Who makes a change, and in which request. */
export interface Author {
  readonly orgId: string;
  readonly keyId: string;
  readonly displayName: string;
  readonly requestId: string;
}

export interface ChangeRecord extends Omit<ChangeFields, 'changed_by' | 'config_version'> {
  readonly action: string;
  /** Set when the change affects nothing that gateways cache, so that it needs no new configuration version. */
  readonly outsideConfig?: boolean;
}

export interface Change {
  readonly tx: Transaction;
  /** Adds an audit record, to the author's organization unless another is named. That organization gets a new version. */
  readonly note: (note: ChangeRecord, orgId?: string) => void;
}

/** The only way to change configuration: the change, its records and its new version commit together. */
export class ConfigWriter {
  constructor(
    private readonly database: Database,
    private readonly keyring: Keyring,
    private readonly announce: () => void,
  ) {}

  /**
   * Commits a change, and returns once it is in force on every gateway. One organization's changes run one at a time.
   */
  async commit<T>(author: Author, work: (change: Change) => Promise<T>): Promise<T> {
    const { result, revision } = await this.database.transaction(async (tx) => {
      const [org] = await tx.$queryRaw<{ name: string | null }[]>`
        SELECT name FROM org WHERE id = ${author.orgId} FOR NO KEY UPDATE`;
      if (!org?.name) throw new RequestError('not_found', 'Organization not found');
      return this.apply(tx, author, work);
    });
    if (revision !== undefined) {
      this.announce();
      await awaitGateways(this.database, revision);
    }
    return result;
  }

  /**
   * The part of `commit` that runs inside the transaction. First-time setup calls it directly, having no organization
   * to lock yet.
   */
  async apply<T>(
    tx: Transaction,
    author: Author,
    work: (change: Change) => Promise<T>,
  ): Promise<{ result: T; revision?: bigint }> {
    const notes = new Map<string, ChangeRecord[]>();
    const note: Change['note'] = (entry, orgId = author.orgId) => {
      if (!notes.get(orgId)?.push(entry)) notes.set(orgId, [entry]);
    };
    const result = await work({ tx, note });
    const changesConfig = [...notes.values()].flat().some(({ outsideConfig }) => !outsideConfig);

    // This row stays locked until the commit, so revisions become visible in order.
    const { revision } = changesConfig
      ? await tx.installation.update({ where: { id: 1 }, data: { revision: { increment: 1 } } })
      : {};
    for (const [orgId, entries] of notes) {
      const data = { revision, config_version: { increment: Number(changesConfig) } };
      const { config_version } = await tx.org.update({ where: { id: orgId }, data });
      const rows = entries.map(({ outsideConfig, ...entry }) => {
        const header = newHeader({
          org_id: orgId,
          action: entry.action,
          request_id: author.requestId,
          actor_id: author.keyId,
        });
        const record: AuditRecord = { ...header, ...entry, changed_by: author.displayName, config_version };
        const body = canonicalJson(record);
        return { record, body, seq: null, chainHash: unsealedTag(this.keyring.chainMac, orgId, body) };
      });
      await insertAuditRows(tx, rows);
    }
    return { result, revision };
  }
}
