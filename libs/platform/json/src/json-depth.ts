import { stringEnd } from './json-text';

/** Whether JSON nests deeper than `limit`. It reads no further than it must, and builds nothing. */
export function nestsDeeperThan(limit: number, json: string): boolean {
  if (hasFewOpenings(limit, json)) return false;
  let depth = 0;
  for (let at = 0; at < json.length; at += 1) {
    const character = json[at];
    if (character === '"') at = stringEnd(json, at);
    else if (character === '}' || character === ']') depth -= 1;
    else if ((character === '{' || character === '[') && ++depth > limit) return true;
  }
  return false;
}

/** Settles most texts without a look at each character. */
function hasFewOpenings(limit: number, json: string): boolean {
  let count = 0;
  for (const opening of '{[') {
    for (let at = json.indexOf(opening); at >= 0; at = json.indexOf(opening, at + 1)) if (++count > limit) return false;
  }
  return true;
}
