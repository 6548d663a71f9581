import {
  type Action,
  type Decision,
  type FindingAction,
  isAtLeast,
  type Location,
  type PolicyRule,
  type Subject,
  worstOf,
} from '@sallyport/contracts/proto';
import { asksAboutFindings, coversFinding, coversRequest, coversSubject, type FindingFacts } from './conditions';

interface FindingGroup {
  readonly facts: FindingFacts;
  readonly findingAction: FindingAction;
}

/**
 * Turns findings into a decision. Every rule is evaluated and the most severe action wins. The order of `rules`, oldest
 * first, only decides which rule is reported as the deciding one.
 */
export function evaluate(rules: readonly PolicyRule[], findings: readonly FindingFacts[], subject: Subject): Decision {
  const { groups, findingActions } = groupAlike(findings);
  const decision: Decision = {
    action: 'ALLOW',
    requestAction: 'ALLOW',
    matchedRules: [],
    shadowRules: [],
    findingActions,
  };
  for (const rule of rules) {
    const { conditions } = rule;
    if (!coversSubject(conditions, subject)) continue;
    const whole = !asksAboutFindings(conditions);
    const covered = whole ? [] : groups.filter(({ facts }) => coversFinding(conditions, facts));
    if (whole ? !coversRequest(conditions, subject) : covered.length === 0) continue;
    if (rule.shadow) {
      decision.shadowRules.push(rule.id);
      continue;
    }

    let action = whole ? actionAt('prompt', rule.action, subject) : 'ALLOW';
    decision.requestAction = worstOf(decision.requestAction, action);
    for (const { facts, findingAction } of covered) {
      const here = actionAt(facts.location, rule.action, subject);
      findingAction.action = worstOf(findingAction.action, here);
      if (here === 'REDACT') findingAction.placeholder ??= rule.placeholder;
      if (here === 'REDACT' && rule.reversible && facts.location === 'prompt') findingAction.reversible = true;
      action = worstOf(action, here);
    }
    if (action === 'ROUTE_TO') decision.routeTo ??= rule.routeTo;
    if (decision.decidingRule === undefined || !isAtLeast(decision.action, action)) {
      decision.action = action;
      decision.decidingRule = rule.id;
      decision.message = rule.message;
    }
    decision.matchedRules.push(rule.id);
  }
  return decision;
}

/**
 * The action that a rule really takes at a location. A response has already been generated, so it cannot be held for
 * approval, cancelled or routed to another model.
 */
function actionAt(location: Location, action: Action, { approved }: Subject): Action {
  if (location === 'prompt') return approved && action === 'REQUIRE_APPROVAL' ? 'ALLOW' : action;
  if (action === 'ROUTE_TO') return 'ALLOW';
  return action === 'REQUIRE_APPROVAL' || action === 'CANCEL' ? 'BLOCK' : action;
}

/** Groups findings that no rule can tell apart, so that each rule is evaluated once per group, not per finding. */
function groupAlike(findings: readonly FindingFacts[]): { groups: FindingGroup[]; findingActions: FindingAction[] } {
  const groups = new Map<string, FindingGroup>();
  const findingActions = findings.map((facts) => {
    const key = `${facts.type} ${facts.category} ${facts.tier} ${facts.confidence} ${facts.source} ${facts.location}`;
    const group = groups.get(key) ?? { facts, findingAction: { action: 'ALLOW' } };
    groups.set(key, group);
    return group.findingAction;
  });
  return { groups: [...groups.values()], findingActions };
}
