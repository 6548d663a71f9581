import { stringOf, tokensOf } from './tokens';

/**
 * The value of a top-level member, as it was written in a valid JSON text. Of a repeated key the last counts, as it does
 * for `JSON.parse`. Undefined if there is no such member.
 */
export function rawMember(json: string, name: string): string | undefined {
  let found: string | undefined;
  let depth = 0;
  let key: string | undefined;
  let valueStart = 0;
  for (const token of tokensOf(json)) {
    const { kind } = token;
    if (depth === 0 && kind !== '{') return undefined;
    if (depth === 1) {
      if (kind === 'string') key ??= stringOf(json, token);
      else if (kind === ':') valueStart = token.end;
      else if (kind === ',' || kind === '}') {
        if (key === name) found = json.slice(valueStart, token.start).trim();
        key = undefined;
      }
    }
    if (kind === '{' || kind === '[') depth += 1;
    else if (kind === '}' || kind === ']') depth -= 1;
  }
  return found;
}
