import { Injectable } from '@nestjs/common';
import { DEFAULT_ORG_SETTINGS, isSensitive, RequestError, type Segment } from '@sallyport/contracts/proto';
import { inspect, inspectionConfig, replaceByType } from '@sallyport/policy/pipeline';
import type { Target } from '@sallyport/proxy/upstreams';
import { LRUCache } from 'lru-cache';
import type { Exchange } from '../../exchange';
import { InspectionServices } from '../../inspection/inspection-services';

const RULES_ALONE = inspectionConfig({ settings: DEFAULT_ORG_SETTINGS });
/** The wait is short, because the request's own inspection follows and will report a scanner that is down. */
const WAIT_MS = 2000;

/** Finds the model that a request names. */
@Injectable()
export class ModelNames {
  private readonly clean = new LRUCache<string, true>({ max: 10_000 });

  constructor(private readonly ports: InspectionServices) {}

  async resolve(exchange: Exchange, name: string): Promise<Target> {
    const target = exchange.principal.org.catalog.resolve(name);
    if (!target)
      throw new RequestError(
        'not_found',
        'the model is not known or not active; GET /v1/models lists the catalogue',
        'model_not_found',
      );
    if (!target.entry && !this.clean.get(target.model)) await this.requireClean(exchange, target.model);
    return target;
  }

  /**
   * An unlisted model's name is the caller's own text, and goes unchanged into the record, the log and the provider's
   * request. A client that has mixed up two settings would send a key there.
   */
  private async requireClean({ requestId, principal }: Exchange, model: string): Promise<void> {
    const segments: Segment[] = [{ text: model, source: 'system', location: 'prompt', unfinished: false }];
    const { findings, unavailable } = await inspect(
      this.ports.for({ requestId, signal: AbortSignal.timeout(WAIT_MS) }),
      RULES_ALONE,
      { segments, subject: { groupIds: [] }, caller: principal.id, replace: replaceByType },
    );
    // A version or a date in a name can read as a phone number or an address.
    const found = findings.find(({ category }) => isSensitive(category) && category !== 'contact');
    if (found)
      throw new RequestError(
        'invalid',
        `model holds a sensitive value (${found.type}); if it is a model's name, add it to the catalogue`,
        'invalid:model',
      );
    if (!unavailable) this.clean.set(model, true);
  }
}
