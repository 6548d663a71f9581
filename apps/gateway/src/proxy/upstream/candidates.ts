import { isAtLeast } from '@sallyport/contracts/proto';
import { nameOf, type Target } from '@sallyport/proxy/upstreams';
import type { OrgConfig } from '../../config/org-config';
import { type Destination, type InspectedRequest, requireInspected } from '../../inspection/inspected-request';

export interface Candidate {
  readonly target: Target;
  /** The decision that holds if this model serves the request. It is absent if policy forbids that. */
  readonly inspected?: InspectedRequest;
}

export function destinationOf(target: Target): Destination {
  return { provider: target.provider.name, model: nameOf(target) };
}

/**
 * Yields the models to try, in order: the route that policy chose, or else the model that was asked for, and then its fallbacks.
 * The request goes back to the model it asked for only if a rule forbids the route and all of its fallbacks. A route that
 * is merely down does not send text to the model that the rule kept it from.
 */
export async function* candidates(
  org: OrgConfig,
  requested: Target,
  first: InspectedRequest,
  decideFor: (destination: Destination) => Promise<InspectedRequest>,
): AsyncGenerator<Candidate> {
  const { routeTo } = first.decision;
  const allowedFor = async (target: Target): Promise<InspectedRequest | undefined> => {
    const inspected = nameOf(target) === nameOf(requested) ? first : await decideFor(destinationOf(target));
    requireInspected(inspected);
    const { action, routeTo: onward } = inspected.decision;
    const isSentElsewhere = onward !== undefined && onward !== routeTo && onward !== nameOf(target);
    return isAtLeast(action, 'REQUIRE_APPROVAL') || isSentElsewhere ? undefined : inspected;
  };

  if (routeTo !== undefined) {
    const route = org.catalog.resolve(routeTo);
    let isForbidden = route !== undefined;
    for (const target of route ? org.catalog.chainOf(route) : []) {
      const inspected = await allowedFor(target);
      isForbidden &&= !inspected;
      yield { target, inspected: inspected && asRouted(org, inspected, first) };
    }
    if (!isForbidden) return;
  }
  for (const target of org.catalog.chainOf(requested)) {
    const inspected = await allowedFor(target);
    const isStillRouted = inspected?.decision.action === 'ROUTE_TO';
    yield {
      target,
      inspected: isStillRouted ? { ...inspected, decision: { ...inspected.decision, action: 'ALLOW' } } : inspected,
    };
  }
}

/** A rule that routes a request away from one model may not match it at the next. The record must still name that rule. */
function asRouted({ policy }: OrgConfig, inspected: InspectedRequest, first: InspectedRequest): InspectedRequest {
  const { decision } = inspected;
  const rule = policy.config.rules.find(
    ({ id, action }) => action === 'ROUTE_TO' && first.decision.matchedRules.includes(id),
  );
  if (!rule || decision.matchedRules.includes(rule.id)) return inspected;
  const deciding = !isAtLeast(decision.action, 'ROUTE_TO') && { action: rule.action, decidingRule: rule.id };
  return { ...inspected, decision: { ...decision, ...deciding, matchedRules: [rule.id, ...decision.matchedRules] } };
}
