import { RequestError } from '@sallyport/contracts/proto';
import { isJson, stringEnd } from '@sallyport/platform/json';

export interface Token {
  /** `word` is a number, `true`, `false` or `null`. */
  readonly kind: '{' | '}' | '[' | ']' | ':' | ',' | 'string' | 'word';
  /** A string's span includes its quotes. */
  readonly start: number;
  readonly end: number;
}

/** The tokens of valid JSON, in order. */
export function* tokensOf(json: string): Generator<Token> {
  const opening = /[{}[\]:,"]|[\w.+-]+/g;
  for (let match = opening.exec(json); match; match = opening.exec(json)) {
    const kind = kindOf(match[0]);
    if (kind === 'string') opening.lastIndex = stringEnd(json, match.index) + 1;
    yield { kind, start: match.index, end: opening.lastIndex };
  }
}

/** The text that a string token stands for. */
export function stringOf(json: string, { start, end }: Token): string {
  const inside = json.slice(start + 1, end - 1);
  return inside.includes('\\') ? (JSON.parse(json.slice(start, end)) as string) : inside;
}

/** The parser's own message would quote the text, so it is left out. */
export function requireJson(json: string, field: string): void {
  if (!isJson(json)) throw new RequestError('invalid', `${field} is not valid JSON`, 'invalid_request');
}

function kindOf(text: string): Token['kind'] {
  switch (text) {
    case '{':
    case '}':
    case '[':
    case ']':
    case ':':
    case ',':
      return text;
    default:
      return text === '"' ? 'string' : 'word';
  }
}
