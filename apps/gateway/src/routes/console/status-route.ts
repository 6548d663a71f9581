import { Injectable } from '@nestjs/common';
import { systemStatus } from '@sallyport/contracts/http-api';
import { Settings, VERSION } from '@sallyport/platform/runtime';
import { type Catalog, isSwitchedOff, nameOf, type Target } from '@sallyport/proxy/upstreams';
import { endpoint, type Endpoints, ServesEndpoints } from '../../http/endpoint';
import { Failover } from '../../proxy/upstream/failover';
import { Readiness } from '../health/readiness';

@Injectable()
@ServesEndpoints()
export class StatusRoute implements Endpoints {
  readonly endpoints = [
    endpoint(systemStatus, async ({ principal: { org, isConfigStale } }, { query }) => ({
      version: VERSION,
      enforcement: org.settings.enforcement,
      config_stale: isConfigStale,
      not_working: await this.readiness.missing(),
      detector_models: this.settings.models.name,
      providers: org.catalog.providers.map(({ name, disabled_at }) => ({ name, switched_off: disabled_at !== null })),
      models: [...org.catalog.active, ...unlistedIn(org.catalog, query.unlisted)].map((target) => ({
        model: nameOf(target),
        switched_off: isSwitchedOff(target),
        ...this.failover.healthOf(org, target),
      })),
    })),
  ];

  constructor(
    private readonly readiness: Readiness,
    private readonly failover: Failover,
    private readonly settings: Settings,
  ) {}
}

function unlistedIn(catalog: Catalog, names = ''): Target[] {
  return [...new Set(names.split(','))].flatMap((name) => catalog.resolve(name) ?? []).filter(({ entry }) => !entry);
}
