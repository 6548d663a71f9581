import { Injectable } from '@nestjs/common';
import { isRequestError, RequestError } from '@sallyport/contracts/proto';
import { idsOf, type LogFields, Logger } from '@sallyport/platform/runtime';
import { HealthMonitor, isSwitchedOff, nameOf, ProviderFailure, type Target } from '@sallyport/proxy/upstreams';
import { ConfigCache } from '../../config/config-cache';
import type { OrgConfig } from '../../config/org-config';
import { Decider } from '../../inspection/decider';
import type { InspectedRequest } from '../../inspection/inspected-request';
import { type ProxyContext, setPolicyHeaders } from '../proxy-context';
import { candidates } from './candidates';

/** The two halves of an attempt at one model. The kill switch is checked between them. */
export interface Attempt<Prepared, Answer> {
  /** Makes the request ready for a model. It refuses a request that the model cannot take. */
  prepare(target: Target, inspected: InspectedRequest): Promise<Prepared>;
  /** This must start the provider call before it awaits anything else. */
  call(target: Target, prepared: Prepared): Promise<Answer>;
}

/** Tries a request's models in turn until one answers. It knows no wire format. */
@Injectable()
export class Failover {
  private readonly health = new HealthMonitor();

  constructor(
    private readonly configs: ConfigCache,
    private readonly decider: Decider,
    private readonly logger: Logger,
  ) {}

  /** Leaves the decision for the last model tried in the context. It throws that model's `ProviderFailure` if none answered. */
  async firstAnswer<Prepared, Answer>(context: ProxyContext, attempt: Attempt<Prepared, Answer>): Promise<Answer> {
    const { exchange, requested, signal, skipped, inspected: first } = context;
    const { org } = exchange.principal;
    const models = candidates(org, requested, first, (destination) =>
      this.decider.decideFor(exchange, first, destination),
    );
    let failure: Error | undefined;
    for await (const { target, inspected } of models) {
      const skip = (reason: string): unknown => skipped.push({ model: nameOf(target), reason });
      const logged = (): LogFields => ({ org_id: org.id, model: nameOf(target), ...idsOf(exchange) });
      const monitored = monitoredName(org, target);
      if (!this.configs.isCurrent) await this.configs.renew();
      signal.throwIfAborted();
      if (!inspected) skip('policy');
      else if (this.isOff(org.id, target)) skip('kill_switch');
      else if (!this.health.admits(monitored)) skip('unhealthy');
      else {
        try {
          const prepared = await attempt.prepare(target, inspected);
          // Editing a large body, or signing it, may have taken long enough for the model to be switched off.
          if (!this.configs.isCurrent) await this.configs.renew();
          if (this.isOff(org.id, target)) {
            skip('kill_switch');
            continue;
          }
          context.inspected = inspected;
          setPolicyHeaders(exchange, inspected.decision);
          const answer = await attempt.call(target, prepared);
          if (this.health.succeeded(monitored)) this.logger.info('a model is answering again', logged());
          return answer;
        } catch (error) {
          signal.throwIfAborted();
          // A fallback that cannot take the request is passed over. If the first model cannot, the client is told why.
          const isUnfit = isRequestError(error, 'invalid') && skipped.length > 0;
          if (!isUnfit) failure = this.noteFailure(error, monitored, logged());
          skip(isUnfit ? 'unsupported' : 'failed');
        }
      }
    }
    throw failure ?? unavailable(context);
  }

  healthOf(org: OrgConfig, target: Target): { failures: number; resting: boolean } {
    return this.health.stateOf(monitoredName(org, target));
  }

  /** This reads the newest configuration, which may be later than the request's own. */
  private isOff(orgId: string, target: Target): boolean {
    const current = this.configs.findOrg(orgId)?.catalog.current(target);
    return !current || isSwitchedOff(current);
  }

  /** Counts a failure against a model's health. It throws an error that no fallback would mend. */
  private noteFailure(error: unknown, monitored: string, fields: LogFields): ProviderFailure {
    if (!(error instanceof ProviderFailure)) throw error;
    // A provider that rejects a request is still working.
    if (error.rejection) this.health.succeeded(monitored);
    else if (this.health.failed(monitored))
      this.logger.warn('a model keeps failing, and is taken out for now', { ...fields, cause: error.message });
    if (!error.isWorthFallback) throw error;
    return error;
  }
}

/** Any change of configuration, such as a mended URL, gives a model a fresh start. */
function monitoredName(org: OrgConfig, target: Target): string {
  return `${org.id} ${org.version} ${nameOf(target)}`;
}

function unavailable({ skipped }: ProxyContext): RequestError {
  const why = { kill_switch: 'is switched off', unhealthy: 'keeps failing, and is resting' } as Record<string, string>;
  const told = skipped.flatMap(({ model, reason }) => (why[reason] ? `${model} ${why[reason]}` : []));
  return new RequestError(
    'unavailable',
    told.join('; ') || 'no model that policy allows is available',
    'provider_unavailable',
  );
}
