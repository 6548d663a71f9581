import {
  type Approval,
  approvalApprove,
  approvalDeny,
  approvalGet,
  approvalList,
  approvalStatus,
} from '@sallyport/contracts/http-api';
import { RequestError } from '@sallyport/contracts/proto';
import {
  type Operation,
  type ReadContext,
  readOperation,
  type WriteContext,
  writeOperation,
} from '@sallyport/platform/admin-rpc';
import type { Prisma, Rows } from '@sallyport/platform/db';
import { sealField, stateOf, viewOf } from './view';

/** The most characters of each text that a list shows. */
const LISTED_LENGTH = 100_000;
/** Texts may be megabytes each, so a list reads only a few at a time. */
const READ_AT_ONCE = 20;

const NOT_FOUND = 'Approval not found';

function statusFilter(status: Approval['effective_status'] | undefined): Prisma.ApprovalWhereInput {
  if (status === 'PENDING') return { status, expires_at: { gt: new Date() } };
  return status === 'EXPIRED' ? { status: 'PENDING', expires_at: { lte: new Date() } } : { status };
}

async function find({ tx, orgId }: ReadContext, id = ''): Promise<Rows.Approval> {
  const row = await tx.approval.findFirst({ where: { org_id: orgId, id } });
  if (!row) throw new RequestError('not_found', NOT_FOUND);
  return row;
}

async function decide(
  context: WriteContext,
  id: string | undefined,
  status: 'APPROVED' | 'DENIED',
  note?: string | null,
): Promise<Approval> {
  const { tx, caller, keyring } = context;
  const held = await find(context, id);
  const current = stateOf(held).effective_status;
  if (held.key_id === caller.keyId) throw new RequestError('forbidden', 'the key that asked cannot decide');
  if (current !== 'PENDING') throw new RequestError('conflict', `the request is already ${current}`);
  const data = {
    status,
    text: null,
    note: note ? sealField(keyring, held.id, 'note', note) : null,
    decided_by: caller.displayName,
    decided_at: new Date(),
  };
  const row = await tx.approval.update({ where: { id: held.id }, data });
  context.note({
    action: 'approval_updated',
    object_id: row.id,
    details: { status, trace_id: row.trace_id },
    outsideConfig: true,
  });
  return viewOf(keyring, row);
}

function shortened(approval: Approval): Approval {
  const { text } = approval;
  return text && text.length > LISTED_LENGTH
    ? { ...approval, text: text.slice(0, LISTED_LENGTH), text_truncated: true }
    : approval;
}

export const approvalOperations: Operation[] = [
  readOperation(approvalList, async ({ tx, orgId, keyring }, { query: { status, limit, offset } }) => {
    const where = { org_id: orgId, ...statusFilter(status) };
    const orderBy = [{ created_at: 'desc' as const }, { id: 'asc' as const }];
    const ids = (await tx.approval.findMany({ where, orderBy, skip: offset, take: limit, select: { id: true } })).map(
      ({ id }) => id,
    );
    const items: Approval[] = [];
    while (ids.length > 0) {
      const rows = await tx.approval.findMany({ where: { id: { in: ids.splice(0, READ_AT_ONCE) } }, orderBy });
      items.push(...rows.map((row) => shortened(viewOf(keyring, row))));
    }
    return { items, total: await tx.approval.count({ where }) };
  }),
  readOperation(approvalGet, async (context, { params }) => viewOf(context.keyring, await find(context, params.id))),
  writeOperation(approvalApprove, (context, { params, body }) => decide(context, params.id, 'APPROVED', body.note)),
  writeOperation(approvalDeny, (context, { params, body }) => decide(context, params.id, 'DENIED', body.note)),

  readOperation(approvalStatus, async ({ tx, orgId, caller }, { query }) => {
    const where = {
      org_id: orgId,
      id: query.approval_id,
      trace_id: query.trace_id,
      key_id: caller.role === 'client' ? caller.keyId : undefined,
    };
    const row = await tx.approval.findFirst({ where, omit: { text: true } });
    if (!row) throw new RequestError('not_found', NOT_FOUND);
    return { approval_id: row.id, ...stateOf(row) };
  }),
];
