// What the mock provider and its callers agree on.

/** Of the text in an answer that is not streamed. */
export const ANSWER_LENGTH = 400;

/** Counts of the requests since `GET /arrivals` was last called. */
export interface Arrivals {
  requests: number;
  /** Those that held a value which should have been redacted. */
  sensitive: number;
  /** Those that held a placeholder. */
  redacted: number;
}

export function noArrivals(): Arrivals {
  return { requests: 0, sensitive: 0, redacted: 0 };
}

/** A stream is steered by fields of OpenAI's API, which every gateway passes on. */
export interface StreamRequest {
  /** With `every-N-ms` in its name, the chunks come that far apart. Otherwise they come all at once. */
  readonly model: string;
  /** Picks the text. */
  readonly seed: number;
  /** The number of chunks. */
  readonly max_tokens: number;
}
