import type { Source } from '@sallyport/contracts/proto';
import type { JsonPath } from './place';

/** One piece of text in a body or an event. It is plain data, so it can be sent to another thread. */
export interface TextField {
  readonly text: string;
  readonly source: Source;
  readonly path?: JsonPath;
  /** The path as errors and records show it, such as `messages[2].content`. It holds none of the caller's text. */
  readonly label: string;
  /** Whether the text is the string at `path`, the last key of `path`, or the object at `path` written as JSON. */
  readonly kind: 'string' | 'key' | 'object';
  /** The text is JSON, and must still be valid after an edit. */
  readonly isJson?: boolean;
  /** The list item whose signature covers this text. An edit would break the signature, so it removes the item instead. */
  readonly signedBlock?: JsonPath;
}

/** A file or an image that a request carries in base64. It can be read, but not edited. */
export interface InlineFile {
  readonly label: string;
  readonly contentType: string;
  readonly base64: string;
}

/** All the content of a body or an event. */
export interface Texts {
  readonly fields: TextField[];
  readonly files: InlineFile[];
  /** The parts that no detector reads, such as `messages[0].content[1]: image`. */
  readonly uninspected: string[];
}

/** The new text of a field. */
export interface FieldEdit {
  readonly field: TextField;
  readonly text: string;
}
