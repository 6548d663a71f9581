import { MODEL_TYPES } from '@sallyport/contracts/proto';
import { categoryOf } from '@sallyport/detection/rules';
import { asksAboutFindings, namesKind, type RuleSpec, toPolicyRule } from '@sallyport/policy/engine';
import { type Known, refuse, requireAmong } from './known';

function isBuiltIn(type: string): boolean {
  return categoryOf(type) !== undefined || Object.hasOwn(MODEL_TYPES, type) || type === 'CANARY';
}

/**
 * Refuses a rule that names something unknown, or that could never do what it says. A type that the rule had `before`
 * may stay though its DLP rule has since been deleted.
 */
export function checkPolicyRule(rule: RuleSpec, known: Known, before?: RuleSpec): void {
  const { conditions = {}, action, route_to } = rule;
  for (const [key, value] of Object.entries(conditions)) {
    // It could be read as "nothing" or as "anything", and for a block the difference is all traffic.
    if (Array.isArray(value) && value.length === 0 && key !== 'except_group_ids')
      refuse(`conditions.${key} must not be empty; leave it out to match any`);
  }
  const newTypes = conditions.dlp_finding_types?.filter(
    (type) => !isBuiltIn(type) && !before?.conditions?.dlp_finding_types?.includes(type),
  );
  requireAmong(known.types, 'finding type', 'conditions.dlp_finding_types', newTypes);
  requireAmong(known.groups, 'group', 'conditions.group_ids', conditions.group_ids);
  requireAmong(known.groups, 'group', 'conditions.except_group_ids', conditions.except_group_ids);
  requireAmong(known.agents, 'agent', 'conditions.agent_ids', conditions.agent_ids);

  const compiled = toPolicyRule('', rule).conditions;
  const responsesOnly = compiled.locations.length > 0 && !compiled.locations.includes('prompt');
  if (action === 'REDACT' && !asksAboutFindings(compiled))
    refuse('conditions must say what to redact, by dlp_finding_types or dlp_categories');
  if (responsesOnly && !namesKind(compiled))
    refuse('conditions.dlp_locations: a rule with no finding type or category judges prompts only');
  if (action === 'ROUTE_TO' && !route_to) refuse('route_to is required for ROUTE_TO');
  if (route_to && !known.models.has(route_to))
    refuse(`route_to names a model that is not in the catalogue: ${route_to}`);
}
