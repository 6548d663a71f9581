import { Injectable } from '@nestjs/common';
import { ADMIN_ROUTES, KILL_SWITCH_ROUTES, me } from '@sallyport/contracts/http-api';
import { AdminClient } from '../../admin-client/admin-client';
import { endpoint, type Endpoints, JsonText } from '../../http/endpoint';

/** Passes the admin routes on, once the router has checked them. */
@Injectable()
export class AdminRelay implements Endpoints {
  readonly endpoints = [
    endpoint(me, ({ principal: { caller, key } }) =>
      Promise.resolve({ org_id: caller.orgId, key_id: key.id, name: key.name, role: caller.role }),
    ),
    ...[...ADMIN_ROUTES, ...KILL_SWITCH_ROUTES].map((route) =>
      endpoint(route, async (exchange, input) => new JsonText(await this.admin.relay(exchange, route.id, input))),
    ),
  ];

  constructor(private readonly admin: AdminClient) {}
}
