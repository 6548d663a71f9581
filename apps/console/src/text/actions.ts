import type { Action } from '@sallyport/contracts/proto';

export type Tone = 'neutral' | 'good' | 'info' | 'accent' | 'caution' | 'hold' | 'pink' | 'bad';

/** How each action is named, as an order and as an outcome, and its colour everywhere. */
export const ACTION_TEXT: Record<Action, { verb: string; past: string; tone: Tone }> = {
  ALLOW: { verb: 'Allow', past: 'Allowed', tone: 'good' },
  LOG_ONLY: { verb: 'Flag', past: 'Flagged', tone: 'caution' },
  ROUTE_TO: { verb: 'Route', past: 'Routed', tone: 'info' },
  REDACT: { verb: 'Redact', past: 'Redacted', tone: 'accent' },
  REQUIRE_APPROVAL: { verb: 'Hold for approval', past: 'Held', tone: 'hold' },
  CANCEL: { verb: 'Cancel', past: 'Cancelled', tone: 'pink' },
  BLOCK: { verb: 'Block', past: 'Blocked', tone: 'bad' },
};
