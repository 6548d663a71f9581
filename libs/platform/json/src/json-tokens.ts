import { createScanner } from 'jsonc-parser';

/** jsonc-parser's `SyntaxKind`, by number. It is a `const enum`, which isolated modules cannot import. */
const KINDS = [undefined, '{', '}', '[', ']', ',', ':', 'keyword', 'keyword', 'keyword', 'string', 'number'] as const;

export interface JsonToken {
  /** A `keyword` is `true`, `false` or `null`. */
  readonly kind: NonNullable<(typeof KINDS)[number]>;
  /** A string without its quotes and escapes, or a number as it was written. */
  readonly text: string;
  /** A string's span includes its quotes. */
  readonly start: number;
  readonly end: number;
}

/** The tokens of a text from the offset `from`, up to the first thing that is not a JSON token. */
export function* tokensOf(json: string, from = 0): Generator<JsonToken> {
  const scanner = createScanner(json);
  scanner.setPosition(from);
  // A slash is never JSON, and the scanner would read all of the comment that it may start.
  while (scanner.getPosition() < json.length && json[scanner.getPosition()] !== '/') {
    const kind = KINDS.at(scanner.scan());
    const start = scanner.getTokenOffset();
    if (kind && !scanner.getTokenError())
      yield { kind, text: scanner.getTokenValue(), start, end: scanner.getPosition() };
    else if (!' \t\r\n'.includes(json.charAt(start))) return;
  }
}
