import { MODEL_TYPES } from '@sallyport/contracts/proto';
import { categoryOf } from '@sallyport/detection/rules';
import { asksAboutFindings, namesKind, type RuleSpec, toPolicyRule } from '@sallyport/policy/engine';
import { type KnownNames, requireKnown, throwInvalid } from './known-names';

function isBuiltIn(type: string): boolean {
  return categoryOf(type) !== undefined || Object.hasOwn(MODEL_TYPES, type) || type === 'CANARY';
}

/**
 * Throws if a rule refers to something unknown, or could never do what it says. A finding type that the rule already
 * had in `before` may stay, even if its DLP rule has since been deleted.
 */
export function checkPolicyRule(rule: RuleSpec, known: KnownNames, before?: RuleSpec): void {
  const { conditions = {}, action, route_to } = rule;
  for (const [key, value] of Object.entries(conditions)) {
    // An empty list could mean "nothing" or "anything". For a blocking rule, that is no traffic or all of it.
    if (Array.isArray(value) && value.length === 0 && key !== 'except_group_ids')
      throwInvalid(`conditions.${key} must not be empty; leave it out to match any`);
  }
  const newTypes = conditions.dlp_finding_types?.filter(
    (type) => !isBuiltIn(type) && !before?.conditions?.dlp_finding_types?.includes(type),
  );
  requireKnown(known.types, 'finding type', 'conditions.dlp_finding_types', newTypes);
  requireKnown(known.groups, 'group', 'conditions.group_ids', conditions.group_ids);
  requireKnown(known.groups, 'group', 'conditions.except_group_ids', conditions.except_group_ids);
  requireKnown(known.agents, 'agent', 'conditions.agent_ids', conditions.agent_ids);

  const compiled = toPolicyRule('', rule).conditions;
  const responsesOnly = compiled.locations.length > 0 && !compiled.locations.includes('prompt');
  if (action === 'REDACT' && !asksAboutFindings(compiled))
    throwInvalid('conditions must say what to redact, by dlp_finding_types or dlp_categories');
  if (responsesOnly && !namesKind(compiled))
    throwInvalid('conditions.dlp_locations: a rule with no finding type or category judges prompts only');
  if (action === 'ROUTE_TO' && !route_to) throwInvalid('route_to is required for ROUTE_TO');
  if (route_to && !known.models.has(route_to))
    throwInvalid(`route_to names a model that is not in the catalogue: ${route_to}`);
}
