import { DiscoveryService } from '@nestjs/core';
import type { Input, Route } from '@sallyport/contracts/http-api';
import type { Exchange } from '../exchange';
import type { JsonText, OtherAnswer } from './answers';
import type { Download } from './download';
import type { EventStream } from './event-stream';

/** A route that anyone may call. */
export interface PublicEndpoint {
  readonly route: Route;
  answer(requestId: string): Promise<unknown>;
}

export interface EndpointInput<Body = unknown, Query = unknown> extends Input<Body, Query> {
  /** The JSON text of each of the endpoint's `rawFields` that the body has. */
  readonly rawFields?: Readonly<Record<string, string | undefined>>;
}

interface EndpointOptions<Response> {
  statusOf?(response: Response): number;
  /** The body for an internal error, if it differs from that of the route's family. */
  faultBody?(requestId: string): unknown;
  /** These fields of the body are given as they were written, in place of their values, so no number in them is rounded. */
  readonly rawFields?: readonly string[];
}

/** A route that needs a credential. Its handler gets a checked body, and a request that has passed the rate limit. */
export interface KeyedEndpoint extends EndpointOptions<unknown> {
  readonly route: Route;
  handle(exchange: Exchange, input: EndpointInput): Promise<unknown>;
}

/** A route that needs a credential. Its handler gets the body's bytes, and must check them and apply the rate limit itself. */
export interface RawEndpoint {
  readonly route: Route;
  handleRaw(exchange: Exchange, body: Uint8Array): Promise<JsonText | OtherAnswer | EventStream>;
}

export type Endpoint = PublicEndpoint | KeyedEndpoint | RawEndpoint;

/** A provider that serves some routes. */
export interface Endpoints {
  readonly endpoints: readonly Endpoint[];
}

/** Marks a provider that implements `Endpoints`, so that the router finds it in whichever module it is. */
export const ServesEndpoints = DiscoveryService.createDecorator();

export function endpoint<Body, Query, Response>(
  route: Route<Body, Query, Response>,
  handle: (
    exchange: Exchange,
    input: EndpointInput<Body, Query>,
  ) => Promise<NoInfer<Response> | JsonText | OtherAnswer | EventStream | Download>,
  options: EndpointOptions<Response> = {},
): KeyedEndpoint {
  return { route, handle, ...options };
}

export function publicEndpoint<Response>(
  route: Route<undefined, undefined, Response>,
  answer: (requestId: string) => Promise<NoInfer<Response> | JsonText>,
): PublicEndpoint {
  return { route, answer };
}
