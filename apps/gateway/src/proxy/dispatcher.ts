import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { isRequestError, RequestError } from '@sallyport/contracts/proto';
import { idsOf, type LogFields, Logger, Settings } from '@sallyport/platform/runtime';
import { Egress, HealthMonitor, isSwitchedOff, nameOf, ProviderFailure, type Target } from '@sallyport/proxy/upstreams';
import { ConfigCache } from '../config/config-cache';
import type { OrgConfig } from '../config/org-config';
import type { Ruling } from '../inspection/ruling';
import { candidates } from './candidates';
import type { ProxyContext } from './proxy-context';

/** Makes a request ready for one model, and gives the way to send it. It refuses one that the model's format cannot carry. */
export type Prepare<Answer> = (target: Target, ruling: Ruling) => Prepared<Answer>;

interface Prepared<Answer> {
  /** For a request that takes a while to write. */
  readonly written?: Promise<void>;
  readonly send: (egress: Egress) => Promise<Answer>;
}

/** Finds a model that answers. It knows no wire format. */
@Injectable()
export class Dispatcher implements OnApplicationShutdown {
  private readonly egress: Egress;
  private readonly health = new HealthMonitor();

  constructor(
    private readonly configs: ConfigCache,
    private readonly logger: Logger,
    settings: Settings,
  ) {
    this.egress = new Egress(settings);
  }

  onApplicationShutdown(): Promise<void> {
    return this.egress.close();
  }

  /** Leaves `passage.ruling` at that of the last model tried. Throws that model's `ProviderFailure` if none answered. */
  async dispatch<Answer>(passage: ProxyContext, prepare: Prepare<Answer>): Promise<Answer> {
    const { exchange, requested, signal } = passage;
    const { org } = exchange.principal;
    let failure: Error | undefined;
    for await (const { target, ruling } of candidates(org, requested, passage.ruling)) {
      const skip = (reason: string): unknown => passage.skipped.push({ model: nameOf(target), reason });
      const monitored = monitoredName(org, target);
      if (!this.configs.isCurrent) await this.configs.renew();
      signal.throwIfAborted();
      if (!ruling) skip('policy');
      else if (this.isOff(org.id, target)) skip('kill_switch');
      else if (!this.health.admits(monitored)) skip('unhealthy');
      else {
        try {
          const { written, send } = prepare(target, ruling);
          if (written) {
            await written;
            if (!this.configs.isCurrent) await this.configs.renew();
          }
          if (written && this.isOff(org.id, target)) {
            skip('kill_switch');
            continue;
          }
          passage.follow(ruling);
          const answer = await send(this.egress);
          if (this.health.succeeded(monitored))
            this.logger.info('a model is answering again', {
              ...idsOf(exchange),
              org_id: org.id,
              model: nameOf(target),
            });
          return answer;
        } catch (error) {
          signal.throwIfAborted();
          // A fallback that cannot take the request is passed over. The model that was asked for refuses it.
          const isUnfit = isRequestError(error, 'invalid') && passage.skipped.length > 0;
          if (!isUnfit)
            failure = this.noteFailure(error, monitored, { ...idsOf(exchange), org_id: org.id, model: nameOf(target) });
          skip(isUnfit ? 'unsupported' : 'failed');
        }
      }
    }
    throw failure ?? unavailable(passage);
  }

  healthOf(org: OrgConfig, target: Target): { failures: number; resting: boolean } {
    return this.health.stateOf(monitoredName(org, target));
  }

  /** By the newest configuration, which may be later than the request's own. Nothing may be awaited between this and the call. */
  private isOff(orgId: string, target: Target): boolean {
    const current = this.configs.findOrg(orgId)?.catalog.current(target);
    return !current || isSwitchedOff(current);
  }

  /** Throws what no fallback would mend. */
  private noteFailure(error: unknown, monitored: string, fields: LogFields): ProviderFailure {
    if (!(error instanceof ProviderFailure)) throw error;
    // A refusal is a sign of life.
    if (error.refusal) this.health.succeeded(monitored);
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
