import { somePunctuation } from './json-scan';

/** Whether JSON nests deeper than `limit`. It stops at the first level that is too deep, and builds no value. */
export function nestsDeeperThan(limit: number, json: string): boolean {
  return !hasFewOpenings(limit, json) && somePunctuation(json, (_at, depth) => depth > limit);
}

/** A text with no more than `limit` opening braces and brackets cannot be too deep, which is quick to check. */
function hasFewOpenings(limit: number, json: string): boolean {
  let count = 0;
  for (const opening of '{[') {
    for (let at = json.indexOf(opening); at >= 0; at = json.indexOf(opening, at + 1)) if (++count > limit) return false;
  }
  return true;
}
