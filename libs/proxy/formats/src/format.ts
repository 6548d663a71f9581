import type { Usage } from '@sallyport/contracts/proto';
import type { JsonObject } from '@sallyport/platform/json';
import type { TextChannel, TextGuard, Texts } from '@sallyport/proxy/stream-redaction';

export interface ToolCall {
  readonly name: string;
  /** JSON, if the model wrote it well. */
  readonly args: string;
}

/** Throws if a call may not go out. `written` are the calls as the model wrote them, and `edited` as the client would get them. */
export type JudgeCalls = (written: readonly ToolCall[], edited: readonly ToolCall[]) => Promise<void>;

export interface StreamOptions {
  readonly request: JsonObject;
  /** Policy could change or stop the text. */
  readonly isEnforcing: boolean;
  /** There are placeholders to put back. */
  readonly restores: boolean;
  /** Usage was not asked for, and is only for the record. */
  readonly hidesUsage?: boolean;
  /** With this, no part of a tool call goes out before all of it has been judged. */
  readonly judgeCalls?: JudgeCalls;
}

/** One streamed answer on its way through a guard. The asynchronous methods throw when it must stop. */
export interface WireStream {
  readonly usage?: Usage;
  /** A stream that ended now would lack nothing. */
  readonly isWhole: boolean;
  /** And nothing more of the answer is to come. */
  readonly isOver: boolean;
  /** Takes the provider's events, and gives those that may go out now. */
  pass(events: JsonObject[]): Promise<JsonObject[]>;
  /** All that is left, once the provider has finished. */
  finish(): Promise<JsonObject[]>;
  /** Whether an event ends some part of the answer, after which others may still follow. */
  endsPart?(event: JsonObject): boolean;
  /** The frame of a late correction to a channel's text. Only where the format's clients can take one. */
  correctionFor?(channel: TextChannel): JsonObject;
}

/** What the organization adds to a request. */
export interface Additions {
  /** Put before the system text, in this order. */
  readonly instructions: readonly string[];
  readonly maxTokens: number | null;
}

/** Where the text is in one API's requests and answers. */
export interface WireFormat {
  requestTexts(request: JsonObject): Texts;
  responseTexts(response: JsonObject, request: JsonObject): Texts;
  /** Removes what spells the text out again, token by token. */
  dropTokens?(response: JsonObject): void;
  toolCallsOf?(response: JsonObject): ToolCall[];
  usageOf(response: JsonObject): Usage | undefined;
  /** The answer to a request that policy cancelled. */
  cancelled(requestId: string, model: string, request: JsonObject): JsonObject;
  /** None for an API that does not stream. */
  readonly streaming?: {
    /** A whole answer as a stream would bring it. */
    eventsOf(response: JsonObject, request: JsonObject): JsonObject[];
    open(guard: TextGuard, options: StreamOptions): WireStream;
    /** Whether text that has gone out can still be corrected. */
    readonly takesCorrections?: boolean;
  };
}

/** A format that reaches the provider as it is. */
export interface NativeFormat extends WireFormat {
  /** A copy of a request, with the additions that its API has a place for. */
  withAdditions(request: JsonObject, additions: Additions): JsonObject;
  isAnswer(response: JsonObject): boolean;
  /** Whether an event is the last of its stream. */
  isLast?(event: JsonObject): boolean;
}
