import { isAtLeast } from '@sallyport/contracts/proto';
import { nameOf, type Target } from '@sallyport/proxy/upstreams';
import type { OrgConfig } from '../config/org-config';
import { requireInspected } from '../inspection/decider';
import type { Destination, Ruling } from '../inspection/ruling';

export interface Candidate {
  readonly target: Target;
  /** Policy's word on the request if this model serves it. None if policy forbids that. */
  readonly ruling?: Ruling;
}

export function destinationOf(target: Target): Destination {
  return { provider: target.provider.name, model: nameOf(target) };
}

/**
 * The models to try, in order: the route that policy chose, or else the model that was asked for, and then its fallbacks.
 * The request goes back to the model it asked for only if a rule forbids the route and all of its fallbacks. A route that
 * is merely down does not send text to the model that the rule kept it from.
 */
export async function* candidates(org: OrgConfig, requested: Target, first: Ruling): AsyncGenerator<Candidate> {
  const { routeTo } = first.decision;
  const judged = async (target: Target): Promise<Ruling | undefined> => {
    const ruling = nameOf(target) === nameOf(requested) ? first : await first.forTarget(destinationOf(target));
    requireInspected(ruling);
    const { action, routeTo: onward } = ruling.decision;
    const isSentElsewhere = onward !== undefined && onward !== routeTo && onward !== nameOf(target);
    return isAtLeast(action, 'REQUIRE_APPROVAL') || isSentElsewhere ? undefined : ruling;
  };

  if (routeTo !== undefined) {
    const route = org.catalog.resolve(routeTo);
    let isForbidden = route !== undefined;
    for (const target of route ? org.catalog.chainOf(route) : []) {
      const ruling = await judged(target);
      isForbidden &&= !ruling;
      yield { target, ruling: ruling && asRouted(org, ruling, first) };
    }
    if (!isForbidden) return;
  }
  for (const target of org.catalog.chainOf(requested)) {
    const ruling = await judged(target);
    const isStillRouted = ruling?.decision.action === 'ROUTE_TO';
    yield {
      target,
      ruling: isStillRouted ? ruling.amended({ decision: { ...ruling.decision, action: 'ALLOW' } }) : ruling,
    };
  }
}

/** A rule that routes away from one model does not match the next, and still is why the request is there. */
function asRouted({ policy }: OrgConfig, ruling: Ruling, first: Ruling): Ruling {
  const { decision } = ruling;
  const rule = policy.config.rules.find(
    ({ id, action }) => action === 'ROUTE_TO' && first.decision.matchedRules.includes(id),
  );
  if (!rule || decision.matchedRules.includes(rule.id)) return ruling;
  const deciding = !isAtLeast(decision.action, 'ROUTE_TO') && { action: rule.action, decidingRule: rule.id };
  return ruling.amended({ decision: { ...decision, ...deciding, matchedRules: [rule.id, ...decision.matchedRules] } });
}
