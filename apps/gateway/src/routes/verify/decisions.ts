import type { VerifyDecision } from '@sallyport/contracts/http-api';
import type { Action } from '@sallyport/contracts/proto';

export const VERIFY_DECISIONS: Record<Action, VerifyDecision> = {
  ALLOW: 'PASSED',
  LOG_ONLY: 'FLAGGED',
  ROUTE_TO: 'PASSED',
  REDACT: 'MODIFIED',
  REQUIRE_APPROVAL: 'PENDING_APPROVAL',
  CANCEL: 'BLOCKED',
  BLOCK: 'BLOCKED',
};

export const VERIFY_STATUSES: Record<VerifyDecision, number> = {
  PASSED: 200,
  FLAGGED: 200,
  MODIFIED: 200,
  PENDING_APPROVAL: 202,
  BLOCKED: 403,
  ERROR: 500,
};
