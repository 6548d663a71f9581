import { type Decision, isAtLeast, type ToolVerdict, type Usage } from '@sallyport/contracts/proto';
import type { DecisionFields } from '@sallyport/platform/audit-records';
import { nameOf, type Target } from '@sallyport/proxy/upstreams';
import type { Exchange } from '../exchange';
import type { InspectedResponse, Ruling } from '../inspection/ruling';

/** One request on its way through the proxy, gathering what its one record will say. */
export class ProxyContext {
  readonly signal: AbortSignal;
  readonly skipped: NonNullable<DecisionFields['skipped']> = [];
  response?: InspectedResponse;
  usage?: Usage;
  /** What the tool policy adds to the record. */
  tools: Pick<DecisionFields, 'tool_decisions' | 'tool_preset' | 'would_be'> = {};
  /** The worst so far, first. */
  toolVerdicts: ToolVerdict[] = [];
  private current: Ruling;
  private recorded?: Promise<unknown>;

  constructor(
    readonly exchange: Exchange,
    readonly requested: Target,
    ruling: Ruling,
    private readonly flight: { signal: AbortSignal; leave: () => void },
  ) {
    this.signal = flight.signal;
    this.current = ruling;
    this.announce(ruling.decision);
  }

  /** For the model that is serving, or was last tried. */
  get ruling(): Ruling {
    return this.current;
  }

  follow(ruling: Ruling): void {
    this.current = ruling;
    this.announce(ruling.decision);
  }

  /** Puts a decision in the response's headers. */
  announce({ action, decidingRule }: Pick<Decision, 'action' | 'decidingRule'>): void {
    const headers = this.exchange.responseHeaders;
    const acts = isAtLeast(action, 'ROUTE_TO');
    headers['x-policy-action'] = acts ? action : 'ALLOW';
    if (acts && decidingRule) headers['x-matched-rule'] = decidingRule;
    else delete headers['x-matched-rule'];
  }

  /** Only the first call counts, so that no way out leaves two records. */
  record(fields: Partial<DecisionFields> = {}): Promise<unknown> {
    const { ruling, skipped, usage } = this;
    const requested = nameOf(this.requested);
    const own = {
      usage,
      skipped: skipped.length > 0 ? skipped : undefined,
      requested_model: ruling.subject.model === requested ? undefined : requested,
    };
    this.flight.leave();
    return (this.recorded ??= ruling.record({ ...own, ...this.tools, ...fields }, this.response));
  }
}
