import { Inject, Injectable } from '@nestjs/common';
import { type Input, KILL_SWITCH_ROUTES, type Procedure } from '@sallyport/contracts/http-api';
import { type AdminApi, type Caller, SERVICES } from '@sallyport/contracts/proto';
import { Settings } from '@sallyport/platform/runtime';
import { callerOf } from '../auth/principal';
import { callContext, type Exchange } from '../exchange';

const SWITCH_OPERATIONS = new Set(KILL_SWITCH_ROUTES.map(({ id }) => id));

/** Runs the operations of the admin service and of the kill switch. */
@Injectable()
export class AdminClient {
  constructor(
    @Inject(SERVICES.admin.fullName) private readonly admin: AdminApi,
    @Inject(SERVICES['kill-switch'].fullName) private readonly killSwitch: AdminApi,
    private readonly settings: Settings,
  ) {}

  async call<Body, Query, Response>(
    exchange: Exchange,
    { id }: Procedure<Body, Query, Response>,
    input: Partial<Input<Body, Query>>,
    caller?: Caller,
  ): Promise<Response> {
    const output = await this.relay(exchange, id, { params: {}, ...input }, caller);
    return (output === '' ? undefined : JSON.parse(output)) as Response;
  }

  /** Returns the operation's answer as JSON text. */
  async relay(
    exchange: Exchange,
    operation: string,
    input: Partial<Input>,
    caller = callerOf(exchange.principal),
  ): Promise<string> {
    const request = { operation, caller, requestId: exchange.requestId, input: JSON.stringify(input) };
    const service = SWITCH_OPERATIONS.has(operation) ? this.killSwitch : this.admin;
    // A change also waits for its turn in the database, and then for every gateway.
    return (await service.call(request, callContext(exchange, 2 * this.settings.limits.callTimeoutMs))).output;
  }
}
