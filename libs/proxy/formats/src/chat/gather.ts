import { isJsonObject, type JsonObject, objectsIn } from '@sallyport/platform/json';

/** The members that arrive in pieces. Any other is repeated, or sent once. */
const CONTINUED = new Set(['text', 'thinking', 'summary', 'content', 'arguments', 'input', 'name', 'signature']);

/** Adds a delta to those before it, as a client would. */
export function gather(whole: JsonObject, delta: JsonObject): void {
  for (const [key, value] of Object.entries(delta)) {
    const known = Object.hasOwn(whole, key) ? whole[key] : undefined;
    if (value === null || value === '' || key === '__proto__') {
      if (known === undefined && key !== '__proto__') whole[key] = value;
    } else if (Array.isArray(value)) {
      const items: unknown[] = Array.isArray(known) ? known : (whole[key] = []);
      for (const item of value) gatherItem(items, item, key === 'tool_calls');
    } else if (isJsonObject(value) && isJsonObject(known)) gather(known, value);
    // Some servers repeat a call's name in each of its deltas.
    else if (
      typeof value === 'string' &&
      typeof known === 'string' &&
      CONTINUED.has(key) &&
      !(key === 'name' && known === value)
    )
      whole[key] = known + value;
    else whole[key] = value;
  }
}

function gatherItem(items: unknown[], item: unknown, isCall: boolean): void {
  const continues = (known: JsonObject, next: JsonObject): boolean => {
    if (isCall) return (next.index ?? known.index) === known.index && (!next.id || !known.id || next.id === known.id);
    const hasText = Object.keys(next).some((key) => CONTINUED.has(key));
    return (
      hasText && known === items.at(-1) && known.type === next.type && known.index === next.index && !known.signature
    );
  };
  const known = isJsonObject(item)
    ? objectsIn(isCall ? items : items.slice(-1)).findLast((each) => continues(each, item))
    : undefined;
  if (known && isJsonObject(item)) gather(known, item);
  else items.push(item);
}
