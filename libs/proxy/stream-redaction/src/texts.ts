import type { Source } from '@sallyport/contracts/proto';

/** One piece of text in a message. A wire format says where it is and how to change it, and nothing else. */
export interface TextField {
  /** Such as `messages[2].content`. */
  readonly path: string;
  readonly source: Source;
  readonly text: string;
  /** It is JSON, and must stay valid. */
  readonly isJson?: boolean;
  set(text: string): void;
  /** For signed text, which cannot be changed: leaves its whole block out. */
  readonly drop?: () => void;
}

/** All the text of a message. */
export interface Texts {
  readonly fields: TextField[];
  /** Inline files and images, in base64. They cannot be edited. */
  readonly files: { readonly path: string; readonly content_type: string; readonly data: string }[];
  /** The parts that no detector reads, such as `messages[0].content[1]: image`. */
  readonly uninspected: string[];
}

/** One text that arrives in pieces, such as a choice's content. */
export interface TextChannel {
  /** All that has been pushed. */
  readonly text: string;
  /** All that has been taken. */
  readonly sent: string;
  readonly source: Source;
  readonly isJson: boolean;
  push(piece: string): void;
  /** Says that nothing more is expected, so the next `advance` releases all of it. */
  end(): void;
  /** What has been released since the last call. */
  take(): string;
}

/** What a wire format passes a stream's text through. The asynchronous methods throw when the stream must stop. */
export interface TextGuard {
  /** Nothing is put back into signed text. */
  open(source: Source, isJson: boolean, how?: { isSigned: boolean }): TextChannel;
  /** A counter for what a format holds outside any channel. It throws once that is more than a response may have. */
  holding(): (piece: string) => void;
  /** Inspects what has been pushed, and releases all that can no longer become a finding. */
  advance(): Promise<void>;
  /** For text that arrives in one piece. */
  editWhole(texts: Texts): Promise<void>;
}
