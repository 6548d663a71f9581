import type { Approval, ApprovalStatus } from '@sallyport/contracts/http-api';
import type { Keyring } from '@sallyport/platform/crypto';
import type { Rows } from '@sallyport/platform/db';

type State = Omit<ApprovalStatus, 'approval_id'>;

export function stateOf(row: Omit<Rows.Approval, 'text'>): State {
  const status = row.status as State['status'];
  return {
    trace_id: row.trace_id,
    status,
    effective_status: status === 'PENDING' && row.expires_at.getTime() <= Date.now() ? 'EXPIRED' : status,
    decided_by: row.decided_by,
    decided_at: row.decided_at?.toISOString() ?? null,
    expires_at: row.expires_at.toISOString(),
  };
}

export function viewOf(keyring: Keyring, row: Rows.Approval): Approval {
  const state = stateOf(row);
  const open = (field: 'text' | 'note'): string | null =>
    row[field] && (keyring.open(row[field], `approval:${field}:${row.id}`) as string);
  return {
    id: row.id,
    ...state,
    request_id: row.request_id,
    requested_by: row.key_id,
    text: state.effective_status === 'PENDING' ? open('text') : null,
    findings: row.findings as unknown[],
    note: open('note'),
    created_at: row.created_at.toISOString(),
  };
}

export function sealField(
  keyring: Keyring,
  id: string,
  field: 'text' | 'note',
  value: string,
): Uint8Array<ArrayBuffer> {
  return keyring.seal(value, `approval:${field}:${id}`);
}
