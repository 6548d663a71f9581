import { Injectable } from '@nestjs/common';
import { modelList } from '@sallyport/contracts/http-api';
import { nameOf } from '@sallyport/proxy/upstreams';
import { endpoint, type Endpoints, ServesEndpoints } from '../http/endpoint';

@Injectable()
@ServesEndpoints()
export class ModelList implements Endpoints {
  readonly endpoints = [
    endpoint(modelList, ({ principal }) => {
      const data = principal.org.catalog.active.map((target) => ({
        id: nameOf(target),
        object: 'model' as const,
        created: Math.floor((target.entry?.created_at.getTime() ?? 0) / 1000),
        owned_by: target.provider.name,
      }));
      return Promise.resolve({ object: 'list' as const, data });
    }),
  ];
}
