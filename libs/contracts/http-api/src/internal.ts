// Operations of the admin service that only the gateway calls. They have no HTTP route.
import type { RecordedFinding } from '@sallyport/platform/audit-records';
import type { RuleSpec } from '@sallyport/policy/engine';
import type { Route } from './route';

/** All that the admin service needs to know of a route. */
export type Procedure<Body = unknown, Query = unknown, Response = unknown> = Pick<
  Route<Body, Query, Response>,
  'id' | 'body' | 'query' | 'response'
>;

export interface Hold {
  readonly traceId: string;
  readonly userId?: string;
  readonly digest: string;
  readonly text: string;
  readonly findings: RecordedFinding[];
}

export interface Held {
  readonly approvalId: string;
  readonly traceId: string;
}

/** `unknown` covers an approval that is another key's, for other text, expired or already used. */
export type Redemption = { readonly state: 'granted' | 'denied' | 'unknown' } | ({ readonly state: 'pending' } & Held);

export const approvalHold: Procedure<Hold, undefined, Held> = { id: 'approval_hold' };
export const approvalRedeem: Procedure<{ id: string; digest: string }, undefined, Redemption> = {
  id: 'approval_redeem',
};
export const dlpRuleTimedOut: Procedure<{ id: string; version: number }, undefined, undefined> = {
  id: 'dlp_rule_timed_out',
};
export const policyRuleCheck: Procedure<RuleSpec, undefined, undefined> = { id: 'policy_rule_check' };
