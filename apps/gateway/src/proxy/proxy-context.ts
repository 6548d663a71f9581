import { type Decision, isAtLeast, type ToolVerdict, type Usage } from '@sallyport/contracts/proto';
import type { DecisionFields } from '@sallyport/platform/audit-records';
import type { Target } from '@sallyport/proxy/upstreams';
import type { Exchange } from '../exchange';
import type { InspectedRequest } from '../inspection/inspected-request';
import type { InspectedResponse } from '../inspection/record-fields';
import type { ProxyEndpoint } from './endpoints';

/** The state of one proxied request once it has been decided. The later stages fill in what its record will say. */
export interface ProxyContext {
  readonly exchange: Exchange;
  readonly endpoint: ProxyEndpoint;
  /** The model that the client asked for. */
  readonly requested: Target;
  /** This is aborted when the client leaves or the gateway must stop. Its reason is a `RequestError`. */
  readonly signal: AbortSignal;
  /** The decision for the model that is serving the request, or was last tried. */
  inspected: InspectedRequest;
  /** The models that were passed over. */
  readonly skipped: NonNullable<DecisionFields['skipped']>;
  response?: InspectedResponse;
  usage?: Usage;
  /** The tool policy's verdicts on the answer's calls, worst first. */
  toolVerdicts: ToolVerdict[];
  /** This is set once the record is being written, so that a request never gets two. */
  recording?: Promise<unknown>;
}

/** Puts a decision in the response's headers. */
export function setPolicyHeaders(
  { responseHeaders }: Exchange,
  { action, decidingRule }: Pick<Decision, 'action' | 'decidingRule'>,
): void {
  const acts = isAtLeast(action, 'ROUTE_TO');
  responseHeaders['x-policy-action'] = acts ? action : 'ALLOW';
  if (acts && decidingRule) responseHeaders['x-matched-rule'] = decidingRule;
  else delete responseHeaders['x-matched-rule'];
}
