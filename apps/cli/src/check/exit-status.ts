import type { Action } from '@sallyport/contracts/proto';

export const USAGE_STATUS = 2;
/** This is the highest status, so that another file's result never hides a file that was not inspected. */
export const NOT_INSPECTED_STATUS = 50;

export const ACTION_STATUS: Record<Action, number> = {
  ALLOW: 0,
  ROUTE_TO: 0,
  LOG_ONLY: 10,
  REDACT: 20,
  REQUIRE_APPROVAL: 30,
  CANCEL: 40,
  BLOCK: 40,
};

export const CHECK_STATUS_HELP = `
Exit status, the highest of any file:
  ${ACTION_STATUS.ALLOW}   allowed
  ${ACTION_STATUS.LOG_ONLY}  flagged
  ${ACTION_STATUS.REDACT}  redacted
  ${ACTION_STATUS.REQUIRE_APPROVAL}  held for approval
  ${ACTION_STATUS.BLOCK}  blocked
  ${NOT_INSPECTED_STATUS}  could not be read or inspected, in whole or in part`;
