import type { Usage } from '@sallyport/contracts/proto';
import type { JsonObject } from '@sallyport/platform/json';
import type { Texts } from './fields';
import type { ChannelSource, Steps, TextChannel, ToolCall } from './stream-steps';

/** An API, named by the end of its path. */
export type Api = 'chat/completions' | 'responses' | 'embeddings' | 'messages' | 'messages/count_tokens';

/** The vendor that defined an API. It also decides the shape of the API's errors. */
export type ApiFamily = 'openai' | 'anthropic';

/** What a request says about its answer. This is all of a request that is needed once it has been sent. */
export interface AnswerOptions {
  readonly isStreamed: boolean;
  /** The answer's text is JSON, and must stay valid. */
  readonly isJson: boolean;
  /** How many alternative answers were asked for. The default is one. */
  readonly choices?: number;
  /** The client does not want a stream to report its usage. */
  readonly omitsUsage?: boolean;
  /** The request's settings that the answer repeats, by key. `text` is set if a setting is one string. */
  readonly echoes?: Readonly<Record<string, { readonly text?: string; readonly texts: readonly string[] }>>;
}

/** What the organization adds to a request. */
export interface Additions {
  /** These go before the system text, in this order. */
  readonly instructions: readonly string[];
  readonly maxTokens: number | null;
  /** The field that carries `maxTokens` in a chat request that sets no limit of its own. */
  readonly budgetField?: 'max_tokens' | 'max_completion_tokens';
}

export interface StreamOptions extends AnswerOptions {
  /** Policy could change or stop the text. */
  readonly isEnforcing: boolean;
  /** There are placeholders to put back. */
  readonly restores: boolean;
  /** The events report a usage that the client did not ask for. It is kept for the record, and not sent on. */
  readonly hidesUsage?: boolean;
  /** No part of a tool call may go out before all of it has been judged. */
  readonly holdsToolCalls?: boolean;
}

/** Takes the text out of one streamed answer's events, and puts it back once it has been released. */
export interface WireStream {
  readonly usage?: Usage;
  /** If the stream ended now, no part that it has begun would be unfinished. */
  readonly isWhole: boolean;
  /** The stream is whole, and no further part is expected. */
  readonly isOver: boolean;
  /** Takes the provider's events, and returns those that may go out now. */
  pass(events: JsonObject[]): Steps<JsonObject[]>;
  /** Returns all that is left, once the provider has finished. */
  finish(): Steps<JsonObject[]>;
  /** Whether an event ends one part of the answer, after which others may still follow. */
  endsPart?(event: JsonObject): boolean;
  /** The event to which a late correction of a channel's text is added. It exists only if the format's clients take one. */
  correctionFor?(channel: TextChannel): JsonObject;
}

export interface Streaming {
  /** Turns the data and the name of a server-sent event into this format's events, and says if the stream ends there. */
  readEvent(data: JsonObject, name: string | undefined): { events: JsonObject[]; isLast?: boolean };
  /** Turns a whole answer into the events that a stream of it would have. */
  eventsOf(answer: JsonObject, options?: Pick<AnswerOptions, 'omitsUsage'>): JsonObject[];
  open(channels: ChannelSource, options: StreamOptions): WireStream;
  /** Whether text that has gone out can still be corrected. */
  readonly takesCorrections?: boolean;
}

/** Says where the text is in one API's requests and answers. It knows nothing of policy or providers. */
export interface WireFormat {
  readonly family: ApiFamily;
  /** Returns a request with only the fields that may reach a provider. Without this method, all may. */
  knownFields?(request: JsonObject, extraFields: readonly string[]): JsonObject;
  requestTexts(request: JsonObject): Texts;
  /** Returns the caller's label for its own user. */
  userOf(request: JsonObject): string | undefined;
  answerOptionsOf(request: JsonObject): AnswerOptions;
  /** Returns a copy of a request, with the additions that the API has a place for. */
  withAdditions(request: JsonObject, additions: Additions): JsonObject;

  isAnswer(answer: JsonObject): boolean;
  /** Takes the organization's additions out of an answer that repeats its request. */
  dropAdditions?(answer: JsonObject, options: AnswerOptions): void;
  /** Removes the fields that spell an answer's text out again, token by token. */
  dropTokens?(answer: JsonObject): void;
  responseTexts(answer: JsonObject, options: AnswerOptions): Texts;
  toolCallsOf?(answer: JsonObject): ToolCall[];
  usageOf(answer: JsonObject): Usage | undefined;
  /** Returns the answer to a request that policy cancelled. */
  cancelled(requestId: string, model: string, options: AnswerOptions): JsonObject;
  /** This is absent if the API does not stream. */
  readonly streaming?: Streaming;
}
