import { Injectable } from '@nestjs/common';
import { ADMIN_ROUTES, KILL_SWITCH_ROUTES, me } from '@sallyport/contracts/http-api';
import { AdminClient } from '../../admin-client/admin-client';
import { JsonText } from '../../http/answers';
import { endpoint, type Endpoints, ServesEndpoints } from '../../http/endpoint';

/** Passes the admin routes on, once the router has checked them. */
@Injectable()
@ServesEndpoints()
export class AdminRelay implements Endpoints {
  readonly endpoints = [
    endpoint(me, ({ principal: { org, id, name, role } }) =>
      Promise.resolve({ org_id: org.id, key_id: id, name, role }),
    ),
    ...[...ADMIN_ROUTES, ...KILL_SWITCH_ROUTES].map((route) =>
      endpoint(route, async (exchange, input) => new JsonText(await this.admin.relay(exchange, route.id, input))),
    ),
  ];

  constructor(private readonly admin: AdminClient) {}
}
