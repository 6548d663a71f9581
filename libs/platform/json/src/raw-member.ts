import { somePunctuation } from './json-scan';

/**
 * The value of a top-level member, as it was written in a valid JSON text. If a key is repeated the last one counts, as
 * it does for `JSON.parse`. Undefined if there is no such member.
 */
export function rawMember(json: string, name: string): string | undefined {
  let found: string | undefined;
  let isWanted = false;
  let start = 0;
  somePunctuation(json, (at, depth) => {
    if (depth > 1) return false;
    if (isWanted) found = json.slice(start, at).trim();
    isWanted = json[at] === ':' && JSON.parse(json.slice(start, at)) === name;
    start = at + 1;
    // A top-level list has no members, so the scan stops there.
    return json[at] === '[';
  });
  return found;
}
