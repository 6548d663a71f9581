/**
 * A text encoded as UTF-8 for RE2. Given a string, the binding encodes it again for every pattern, and recounts offsets
 * from the start whenever a search steps back. So the text is encoded once here, and offsets are converted with a
 * moving cursor.
 */
export class Utf8Text {
  readonly bytes: Buffer;
  private readonly isAscii: boolean;
  private byte = 0;
  private unit = 0;

  constructor(readonly text: string) {
    this.bytes = Buffer.from(text);
    this.isAscii = this.bytes.length === text.length;
  }

  /** The UTF-16 offset of a byte offset. */
  offsetOf(byte: number): number {
    if (this.isAscii) return byte;
    while (this.byte < byte) this.unit += unitsOf(this.bytes[this.byte++] ?? 0);
    while (this.byte > byte) this.unit -= unitsOf(this.bytes[--this.byte] ?? 0);
    return this.unit;
  }

  /** The byte offset after the number, ASCII word or other character that starts at a byte offset. */
  afterToken(byte: number): number {
    const kind = tokenKind(this.bytes[byte] ?? 0);
    let next = byte + 1;
    if (kind) while (tokenKind(this.bytes[next] ?? 0) === kind) next += 1;
    else while (unitsOf(this.bytes[next] ?? 0) === 0) next += 1;
    return next;
  }
}

/** How many UTF-16 units a UTF-8 byte adds. A lone surrogate is encoded as three bytes, and so counts as one. */
function unitsOf(byte: number): number {
  if ((byte & 0xc0) === 0x80) return 0;
  return byte >= 0xf0 ? 2 : 1;
}

function tokenKind(byte: number): 'digit' | 'letter' | undefined {
  if (byte >= 0x30 && byte <= 0x39) return 'digit';
  return (byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x7a ? 'letter' : undefined;
}
