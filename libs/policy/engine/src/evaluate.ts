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

interface Kind {
  readonly facts: FindingFacts;
  readonly findingAction: FindingAction;
}

/**
 * Turns findings into a decision. Every rule is evaluated and the worst action wins; the order of `rules`,
 * oldest first, only settles which rule speaks for that action.
 */
export function evaluate(rules: readonly PolicyRule[], findings: readonly FindingFacts[], subject: Subject): Decision {
  const { kinds, findingActions } = groupAlike(findings);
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
    const covered = whole ? [] : kinds.filter(({ facts }) => coversFinding(conditions, facts));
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

/** A response has been written already: it cannot be held, cancelled or sent to another model. */
function actionAt(location: Location, action: Action, { approved }: Subject): Action {
  if (location === 'prompt') return approved && action === 'REQUIRE_APPROVAL' ? 'ALLOW' : action;
  if (action === 'ROUTE_TO') return 'ALLOW';
  return action === 'REQUIRE_APPROVAL' || action === 'CANCEL' ? 'BLOCK' : action;
}

/** Findings that no rule can tell apart share one result, so a text with very many costs no more per rule. */
function groupAlike(findings: readonly FindingFacts[]): { kinds: Kind[]; findingActions: FindingAction[] } {
  const kinds = new Map<string, Kind>();
  const findingActions = findings.map((facts) => {
    const key = `${facts.type} ${facts.category} ${facts.tier} ${facts.confidence} ${facts.source} ${facts.location}`;
    const kind = kinds.get(key) ?? { facts, findingAction: { action: 'ALLOW' } };
    kinds.set(key, kind);
    return kind.findingAction;
  });
  return { kinds: [...kinds.values()], findingActions };
}
