import { randomUUID } from 'node:crypto';
import type { FieldsOf, ItemOf, siemSinks } from '@sallyport/contracts/http-api';
import { RequestError } from '@sallyport/contracts/proto';
import type { ReadContext } from '@sallyport/platform/admin-rpc';
import { openSinkAccess, type Rows, sealSinkAccess, type SinkAccess } from '@sallyport/platform/db';
import { requireAllowed } from '../allowed-address';
import { named, OLDEST_FIRST, type Repository, requireAtMost } from '../collection';

const MAX_SINKS = 20;

type Sink = Rows.SiemSink & { readonly waiting: number; readonly waitingSince?: Date };

/**
 * A webhook's secret is an HMAC key, and is kept exactly. Other secrets go into a header, so they must be printable.
 */
function accessFor(kind: string, { url, secret }: SinkAccess): SinkAccess {
  if (kind === 'webhook') return { url, secret };
  const token = secret?.trim() ?? '';
  if (!/^[ -~]*$/.test(token)) throw new RequestError('invalid', `secret must be printable ASCII for the kind ${kind}`);
  return { url, secret: token };
}

async function withLag({ tx, orgId: org_id }: ReadContext, row: Rows.SiemSink): Promise<Sink> {
  const chain = await tx.auditChain.findUnique({ where: { org_id } });
  const next = await tx.auditRecord.findFirst({
    where: { org_id, seq: { gt: row.delivered_seq } },
    orderBy: { seq: 'asc' },
    select: { seq: true, timestamp: true },
  });
  const waiting = next ? Math.max(1, Number(chain?.seq ?? 0) - Number(next.seq) + 1) : 0;
  return { ...row, waiting, waitingSince: next?.timestamp };
}

export const siemSinkRepository: Repository<Sink, FieldsOf<typeof siemSinks>, ItemOf<typeof siemSinks>> = {
  async list(context) {
    const rows = await context.tx.siemSink.findMany({ where: { org_id: context.orgId }, orderBy: OLDEST_FIRST });
    return Promise.all(rows.map((row) => withLag(context, row)));
  },

  async find(context, id) {
    const row = await context.tx.siemSink.findFirst({ where: { org_id: context.orgId, id } });
    return row && withLag(context, row);
  },

  async create(context, { url, secret = null, backfill, ...fields }) {
    const { tx, orgId: org_id, keyring } = context;
    requireAllowed(context, 'url', url);
    const sink = { org_id, id: randomUUID() };
    const access = sealSinkAccess(keyring, sink, accessFor(fields.kind, { url, secret }));
    const chain = backfill ? null : await tx.auditChain.findUnique({ where: { org_id } });
    const data = { ...fields, ...sink, ...access, delivered_seq: chain?.seq ?? 0 };
    return withLag(context, await tx.siemSink.create({ data }));
  },

  /** Any change ends a back-off and revokes the lease, which stops a delivery that still uses the old values. */
  async update(context, row, { url, secret, backfill, ...fields }) {
    requireAllowed(context, 'url', url);
    const old = openSinkAccess(context.keyring, row);
    const given = { url: url ?? old.url, secret: secret === undefined ? old.secret : secret };
    const access = sealSinkAccess(context.keyring, row, accessFor(fields.kind ?? row.kind, given));
    const data = { ...fields, ...access, delivered_seq: backfill ? 0 : undefined, due_at: null, lease: null };
    return withLag(context, await context.tx.siemSink.update({ where: { id: row.id }, data }));
  },

  remove: ({ tx }, { id }) => tx.siemSink.delete({ where: { id } }),

  async requireWithinLimit({ tx, orgId }) {
    requireAtMost(MAX_SINKS, await tx.siemSink.count({ where: { org_id: orgId } }), 'SIEM sinks');
  },

  view: (row, { keyring }) => ({
    ...named(row),
    kind: row.kind,
    url: openSinkAccess(keyring, row).url,
    has_secret: row.secret !== null,
    enabled: row.enabled,
    delivery: {
      delivered_seq: Number(row.delivered_seq),
      lag_records: row.waiting,
      lag_seconds: Math.max(0, Math.floor((Date.now() - Number(row.waitingSince)) / 1000) || 0),
      last_delivered_at: row.last_delivered_at?.toISOString() ?? null,
      failures: row.failures,
      last_error: row.last_error,
      next_attempt_at: (row.lease ? undefined : row.due_at?.toISOString()) ?? null,
    },
  }),
  // Only the URL's origin is recorded, because a webhook's path or query often serves as its password.
  recorded: ({ delivery, ...item }) => ({ ...item, url: new URL(item.url).origin }),
};
