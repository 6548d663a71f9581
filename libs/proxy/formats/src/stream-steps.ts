// A format's stream calls no service. When it needs one, it yields a request and waits. The relay serves the request, or
// stops the stream.
import type { Source } from '@sallyport/contracts/proto';
import type { JsonObject } from '@sallyport/platform/json';
import { applyFieldEdits } from './apply-edits';
import type { FieldEdit, Texts } from './fields';

export interface ToolCall {
  readonly name: string;
  /** The arguments are JSON, unless the model wrote them badly. */
  readonly args: string;
}

export type GuardRequest =
  /** Inspect what the channels hold, and release all that can no longer become a finding. */
  | { readonly kind: 'release' }
  /** Inspect text that arrived in one piece. The reply is its edits. */
  | { readonly kind: 'inspect'; readonly texts: Texts }
  /** Judge tool calls, both as the model wrote them and as the client would get them. */
  | { readonly kind: 'judge'; readonly written: readonly ToolCall[]; readonly edited: readonly ToolCall[] };

/** Work that yields a request whenever it needs the guard, and at last returns `Result`. */
export type Steps<Result = void> = Generator<GuardRequest, Result, FieldEdit[]>;

/** One text that arrives in pieces, such as a choice's content. */
export interface TextChannel {
  /** All the text that has been pushed. */
  readonly text: string;
  /** All the text that has been taken. */
  readonly sent: string;
  readonly source: Source;
  readonly isJson: boolean;
  push(piece: string): void;
  /** Says that nothing more is expected, so that the next release frees all of the text. */
  end(): void;
  /** Returns what has been released since the last call. */
  take(): string;
}

/** Where a format puts the text that it takes out of events. */
export interface ChannelSource {
  /** No placeholder is put back into signed text. */
  open(source: Source, isJson: boolean, how?: { isSigned: boolean }): TextChannel;
  /** Returns a counter for text that is held outside any channel. It throws once that is more than a response may have. */
  sizeCounter(): (piece: string) => void;
}

/** Has the texts of an event inspected, and makes their edits in it. */
export function* inspectAndEdit(event: JsonObject, texts: Texts): Steps {
  if (texts.fields.length + texts.uninspected.length > 0) applyFieldEdits(event, yield { kind: 'inspect', texts });
}
