import { Injectable } from '@nestjs/common';
import { health, openApi, openApiDocument, ready, ROUTES } from '@sallyport/contracts/http-api';
import { RequestError } from '@sallyport/contracts/proto';
import { Settings, VERSION } from '@sallyport/platform/runtime';
import { JsonText } from '../../http/answers';
import { type Endpoints, publicEndpoint, ServesEndpoints } from '../../http/endpoint';
import { Readiness } from './readiness';

@Injectable()
@ServesEndpoints()
export class ServiceInfo implements Endpoints {
  private document?: JsonText;

  readonly endpoints = [
    publicEndpoint(health, (request_id) =>
      Promise.resolve({
        ok: true,
        data: { status: 'healthy', service: 'sallyport', version: VERSION, ...this.models() },
        request_id,
      } as const),
    ),
    publicEndpoint(ready, async (request_id) => {
      const missing = await this.readiness.missing();
      if (missing.length > 0) throw new RequestError('unavailable', `not ready: ${missing.join(', ')}`);
      return { ok: true, data: { status: 'ready' }, request_id } as const;
    }),
    publicEndpoint(openApi, () =>
      Promise.resolve((this.document ??= new JsonText(JSON.stringify(openApiDocument(ROUTES, VERSION))))),
    ),
  ];

  constructor(
    private readonly readiness: Readiness,
    private readonly settings: Settings,
  ) {}

  private models(): { models: string; degraded: string[] } {
    const { name, areMissing } = this.settings.models;
    return { models: name, degraded: areMissing ? ['models'] : [] };
  }
}
