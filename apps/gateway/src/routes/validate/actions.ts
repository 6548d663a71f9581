import type { ValidateAction, ValidateResponse } from '@sallyport/contracts/http-api';
import type { Action } from '@sallyport/contracts/proto';
import type { Inspection } from '@sallyport/policy/pipeline';

export const VALIDATE_ACTIONS: Record<Action, ValidateAction> = {
  ALLOW: 'pass',
  LOG_ONLY: 'escalate',
  ROUTE_TO: 'pass',
  REDACT: 'sanitize',
  REQUIRE_APPROVAL: 'escalate',
  CANCEL: 'block',
  BLOCK: 'block',
};

export function outcomeOf(
  action: ValidateAction,
  { blockReason }: Pick<Inspection, 'blockReason'> = {},
): Pick<ValidateResponse, 'valid' | 'action' | 'reason'> {
  if (action === 'pass') return { valid: true, action };
  return { valid: false, action, reason: blockReason === 'dlp_soft_block' ? blockReason : action };
}
