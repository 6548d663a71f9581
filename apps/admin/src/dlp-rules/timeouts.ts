import { dlpRuleTimedOut } from '@sallyport/contracts/http-api';
import { writeOperation } from '@sallyport/platform/admin-rpc';
import { dlpRuleEditor } from './repository';

const WINDOW_MS = 10 * 60_000;
const MOST_TIMEOUTS = 3;

/** Counts a pattern's timeouts across all gateways, and disables a pattern that times out repeatedly. */
export const countTimeout = writeOperation(dlpRuleTimedOut, async (context, { body: { id, version } }) => {
  const row = await context.tx.dlpRule.findFirst({ where: { org_id: context.orgId, id, version, enabled: true } });
  if (!row) return undefined;
  const timeouts = [...row.timeouts.filter((at) => Date.now() - at.getTime() < WINDOW_MS), new Date()];
  if (timeouts.length < MOST_TIMEOUTS) {
    await context.tx.dlpRule.update({ where: { id }, data: { timeouts } });
    return undefined;
  }
  const reason = `its pattern ran out of time ${MOST_TIMEOUTS} times in ${WINDOW_MS / 60_000} minutes`;
  // Disabling an override would disable its built-in rule too, so the override falls back to that rule instead.
  const patch = row.target_rule_id
    ? { pattern: null, custom_entity_type: null, action_tier: 1 as const }
    : { enabled: false };
  await dlpRuleEditor.update({ ...context, note: (entry) => context.note({ ...entry, reason }) }, row, {
    ...patch,
    reason,
  });
  return undefined;
});
