import type { Input, Route } from '@sallyport/contracts/http-api';
import type { Exchange } from '../exchange';
import type { Download } from './download';
import type { EventStream } from './event-stream';

/** An answer whose JSON has been written already. */
export class JsonText {
  constructor(readonly text: string) {}
}

export interface PublicEndpoint {
  readonly route: Route;
  answer(requestId: string): Promise<unknown>;
}

export interface KeyedEndpoint {
  readonly route: Route;
  handle(exchange: Exchange, input: Input): Promise<unknown>;
  statusOf?(response: unknown): number;
  /** The body for a fault, where it differs from the family's. */
  faultBody?(requestId: string): unknown;
}

export type Endpoint = PublicEndpoint | KeyedEndpoint;

/** A provider that serves some routes. */
export interface Endpoints {
  readonly endpoints: readonly Endpoint[];
}

export function endpoint<Body, Query, Response>(
  route: Route<Body, Query, Response>,
  handle: (
    exchange: Exchange,
    input: Input<Body, Query>,
  ) => Promise<NoInfer<Response> | JsonText | OtherAnswer | EventStream | Download>,
  options: { statusOf?(response: Response): number; faultBody?(requestId: string): unknown } = {},
): KeyedEndpoint {
  return { route, handle, ...options };
}

export function publicEndpoint<Response>(
  route: Route<undefined, undefined, Response>,
  answer: (requestId: string) => Promise<NoInfer<Response> | JsonText>,
): PublicEndpoint {
  return { route, answer };
}

/** An answer with a status that its route does not declare, such as a provider's own refusal. */
export class OtherAnswer {
  constructor(
    readonly status: number,
    readonly body: unknown,
  ) {}
}
