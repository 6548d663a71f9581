import { Injectable } from '@nestjs/common';
import { DEFAULT_ORG_SETTINGS, isSensitive, RequestError, type Segment } from '@sallyport/contracts/proto';
import { inspect, inspectionConfig, replaceByType } from '@sallyport/policy/pipeline';
import type { Target } from '@sallyport/proxy/upstreams';
import { LRUCache } from 'lru-cache';
import type { Exchange } from '../exchange';
import { InspectionServices } from '../inspection/inspection-services';

const RULES_ALONE = inspectionConfig({ settings: DEFAULT_ORG_SETTINGS });
/** Short, since the request's own inspection follows, and is what reports a scanner that is down. */
const WAIT_MS = 2000;

/**
 * An unlisted model's name is the caller's own text, and goes as it is into the record, the log and the provider's request.
 * A client that has mixed up two settings would send a key there.
 */
@Injectable()
export class ModelNames {
  private readonly clean = new LRUCache<string, true>({ max: 10_000 });

  constructor(private readonly ports: InspectionServices) {}

  async requireClean({ requestId, principal }: Exchange, { model, entry }: Target): Promise<void> {
    if (entry || this.clean.get(model)) return;
    const segments: Segment[] = [{ text: model, source: 'system', location: 'prompt', unfinished: false }];
    const { findings, unavailable } = await inspect(
      this.ports.for({ requestId, signal: AbortSignal.timeout(WAIT_MS) }),
      RULES_ALONE,
      { segments, subject: { groupIds: [] }, caller: principal.key.id, replace: replaceByType },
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
