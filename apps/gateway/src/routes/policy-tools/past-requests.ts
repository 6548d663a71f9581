import type { dlpRules, ItemOf } from '@sallyport/contracts/http-api';
import { type Conditions, MODEL_TYPES, type PastRequest } from '@sallyport/contracts/proto';
import type { AuditRecord } from '@sallyport/platform/audit-records';
import { asksAboutFindings } from '@sallyport/policy/engine';

export type DlpRule = ItemOf<typeof dlpRules>;

/** The `action` of each record that policy decided. */
export const POLICY_ACTIONS = [
  'validate',
  'validate_output',
  'verify',
  'chat_completion',
  'messages',
  'responses',
  'embeddings',
];

/** The counts are used, since a record lists only its first findings. */
export function pastRequestOf(record: AuditRecord): PastRequest {
  const { finding_counts = [], group_ids = [], sources = [], agent_id, provider, model } = record;
  return {
    findings: finding_counts.map(({ count, max_confidence, ...kind }) => ({
      ...kind,
      confidence: max_confidence,
      rule: '',
      segment: 0,
      start: 0,
      end: 0,
    })),
    subject: {
      groupIds: group_ids,
      sources,
      agentId: agent_id,
      provider,
      model: provider && model && `${provider}/${model}`,
      approved: false,
    },
  };
}

/** A test for the records that cannot say whether a rule would have matched, because a detector that it needs did not run. */
export function blindSpotsOf(conditions: Conditions, ownRules: readonly DlpRule[]): (record: AuditRecord) => boolean {
  if (!asksAboutFindings(conditions)) return () => false;
  const { findingTypes, categories, tiers } = conditions;
  const named = ownRules.filter(
    ({ custom_entity_type, category }) =>
      findingTypes.includes(custom_entity_type) || categories.some((each) => each === category),
  );
  const patterns = named.filter(({ rule_type, pattern }) => rule_type === 'regex' && pattern);
  const needed = ['rules', ...findingTypes.flatMap((type) => MODEL_TYPES[type] ?? [])];
  if (categories.includes('personal') || named.some(({ rule_type }) => rule_type !== 'regex')) needed.push('ner');
  if (categories.includes('content')) needed.push('toxicity');
  if (
    tiers.length > 0 &&
    !tiers.includes(1) &&
    !ownRules.some(({ pattern, action_tier }) => pattern && tiers.includes(action_tier))
  )
    needed.push(tiers.includes(2) ? 'ner' : 'tier3');

  const changedAt = ({ updated_at = '' }: DlpRule): number => Date.parse(updated_at);
  // A pattern has run, as it now is, only since its last change. A built-in rule has not run since it was switched off.
  const since = Math.max(0, ...patterns.map((rule) => (rule.enabled ? changedAt(rule) : Infinity)));
  const until = Math.min(...named.filter(({ target_rule_id, enabled }) => target_rule_id && !enabled).map(changedAt));
  return ({ detectors_run = [], degraded = [], timestamp }) =>
    needed.some((detector) => !detectors_run.includes(detector)) ||
    degraded.includes('extraction') ||
    (patterns.length > 0 && degraded.includes('custom_patterns')) ||
    Date.parse(timestamp) < since ||
    Date.parse(timestamp) > until;
}
