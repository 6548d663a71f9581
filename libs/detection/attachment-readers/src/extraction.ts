import { createHash } from 'node:crypto';
import { RequestError, textTooLarge } from '@sallyport/contracts/proto';
import { PAST_TIME_LIMIT } from '@sallyport/detection/attachments';

export interface ExtractionLimits {
  readonly textBytes: number;
  /** What the archives in a file may unpack to, in all. */
  readonly unpackedBytes: number;
  /** After this time, in milliseconds since the epoch, text is still read but pictures are not. */
  readonly picturesUntil: number;
}

/** These reasons are stored in audit records, so none of them quotes the file. */
export const UNREAD = {
  object: 'an embedded object that has no reader',
  damaged: 'an embedded file that is corrupt or encrypted',
  deep: 'files embedded too deeply',
  imageType: 'an image of a type that has no reader',
  image: 'an image that could not be decoded',
  frames: 'the later frames of an animation',
  illegible: 'writing that OCR could not make out',
  late: PAST_TIME_LIMIT,
  shortStream: 'content that ends early',
  macros: 'macros',
  xfa: 'an XFA form',
} as const;

type Unread = (typeof UNREAD)[keyof typeof UNREAD];

/** The file cannot be opened. The caller puts the file's name in front of the message. */
export class UnreadableFileError extends RequestError {
  constructor(message: string) {
    super('invalid', message);
  }
}

export const corrupt = (why: string): UnreadableFileError => new UnreadableFileError(`is corrupt: ${why}`);
export const encrypted = (): UnreadableFileError =>
  new UnreadableFileError('is encrypted; send it without its password');
export const overExpanding = (limit: string): RequestError =>
  new RequestError('invalid', `expands past the limit of ${limit}`);

/** Reads a file that lies inside another. */
export type ReadEmbedded = (bytes: Buffer, name: string) => Promise<void>;

/** Collects the text of one file and the files inside it, and enforces the limits on size and time. */
export class Extraction {
  readonly unread = new Set<Unread>();
  private readonly passages: string[] = [];
  private readonly seen = new Set<string>();
  private textBytes = 0;
  private unpackedBytes = 0;

  constructor(private readonly limits: ExtractionLimits) {}

  get text(): string {
    return this.passages.join('\n\n');
  }

  /** Adds a page, a sheet or a part as its own paragraph, so that no value is found across two of them. */
  add(passage: string): void {
    const text = passage.trim();
    if (!text) return;
    this.requireRoom(Buffer.byteLength(text));
    this.textBytes += Buffer.byteLength(text);
    this.passages.push(text);
  }

  /** Refuses early, for a reader whose passage may grow far beyond the file that it comes from. */
  requireRoom(bytes: number): void {
    const limit = this.limits.textBytes;
    if (this.textBytes + bytes > limit) throw textTooLarge(limit);
  }

  unpack(bytes: number): void {
    this.unpackedBytes += bytes;
    if (this.unpackedBytes > this.limits.unpackedBytes) throw overExpanding(`${this.limits.unpackedBytes} bytes`);
  }

  /** If the time is up, this also lists the pictures as unread. */
  hasTimeForPictures(): boolean {
    const hasTime = Date.now() < this.limits.picturesUntil;
    if (!hasTime) this.unread.add(UNREAD.late);
    return hasTime;
  }

  /** Whether this content is seen for the first time, so that a logo on every page is read only once. */
  isNew(contents: Iterable<NodeJS.ArrayBufferView | string>): boolean {
    const hash = createHash('sha256');
    for (const content of contents) hash.update(content);
    const { size } = this.seen;
    return this.seen.add(hash.digest('base64')).size > size;
  }
}
