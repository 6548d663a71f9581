import type { JsonObject } from '@sallyport/platform/json';
import type { Additions, Api, Streaming } from '@sallyport/proxy/formats';

/** What a translator needs to know about the model that a request is for. */
export interface RequestSettings {
  /** The provider's name for the model. */
  readonly model: string;
  /** The fields that the provider takes besides those of the client's format. */
  readonly extraFields: readonly string[];
  readonly additions: Additions;
}

/** Converts between the format that a client speaks and the one that a provider does. There is one for each pair. */
export interface Translator {
  /** The API to call at the provider. */
  readonly api: Api;
  /** Returns the provider's request, and leaves the client's as it is. It throws a `RequestError` for what it cannot carry. */
  request(request: JsonObject, settings: RequestSettings): JsonObject;
  /** Returns a whole answer in the client's format, or throws an `InvalidAnswer`. */
  answer(answer: JsonObject): JsonObject;
  /** Returns the function that translates the events of one stream, in order. That may throw an `InvalidAnswer`. */
  openStream(): Streaming['readEvent'];
  /** The translated stream reports its usage whether or not the client asked for that. */
  readonly alwaysReportsUsage: boolean;
}

/** The provider's answer cannot be passed on. The message is ours, and may be shown to the client. */
export class InvalidAnswer extends Error {
  override readonly name = 'InvalidAnswer';
}
