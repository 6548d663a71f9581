import type { Additions, Api, ApiFamily } from '@sallyport/proxy/formats';
import type { Provider } from './catalog';
import type { ServerEvent } from './events';
import type { Body } from './incoming';

/** A POST to a provider. */
export interface HttpRequest {
  readonly url: URL;
  readonly headers: Readonly<Record<string, string>>;
  readonly body: Uint8Array;
}

/** How one kind of provider is called. */
export interface Upstream {
  readonly speaks: ApiFamily;
  /** This is used if the provider has no `base_url`. */
  readonly defaultBaseUrl?: string;
  /** OpenAI's reasoning models refuse the older field, and many other servers ignore the newer. */
  readonly budgetField: NonNullable<Additions['budgetField']>;
  /** Returns the path of an API. `basePath` is the path of `baseUrl` with no slash at its end. */
  pathOf(basePath: string, api: Api, model: string, baseUrl: URL): string;
  /** Returns the request's headers with the provider's credential. It is asynchronous, since a signer may fetch a token. */
  sign(request: HttpRequest, provider: Provider): Promise<HttpRequest['headers']>;
  /** Splits a streamed answer into events. Each batch is what one read brought. */
  decodeStream(body: Body, maxEventBytes: number): AsyncIterable<ServerEvent[]>;
}
