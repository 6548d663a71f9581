import { hash } from 'node:crypto';

/**
 * JSON with sorted keys and no white space, as in RFC 8785, so that anyone can hash a record again.
 * NULs and lone surrogates come out escaped, which lets PostgreSQL store the result as text.
 */
export function canonicalJson(value: unknown): string {
  if (typeof value === 'string') return quoted(value);
  if (typeof value !== 'object' || value === null) return JSON.stringify(value) ?? 'null';
  let members = '';
  if (Array.isArray(value)) {
    for (const item of value) members += members ? `,${canonicalJson(item)}` : canonicalJson(item);
    return `[${members}]`;
  }
  for (const { key, label } of sortedKeys(Object.keys(value))) {
    const member = (value as Record<string, unknown>)[key];
    if (member !== undefined) members += (members ? label : label.slice(1)) + canonicalJson(member);
  }
  return `{${members}}`;
}

/** Caches the last sorted key order for each number of keys. Records have few shapes, so it nearly always hits. */
const orders: ({ keys: string[]; sorted: { key: string; label: string }[] } | undefined)[] = [];
const MOST_KEYS_KEPT = 64;

function sortedKeys(keys: string[]): { key: string; label: string }[] {
  const known = orders[keys.length];
  if (known?.keys.every((key, index) => key === keys[index])) return known.sorted;
  const sorted = keys.toSorted().map((key) => ({ key, label: `,${quoted(key)}:` }));
  if (keys.length <= MOST_KEYS_KEPT) orders[keys.length] = { keys, sorted };
  return sorted;
}

const PLAIN = /^[\w.:-]*$/;

/** Quotes a string. Most strings in a record need no escapes, and testing for that is faster than `JSON.stringify`. */
function quoted(text: string): string {
  return PLAIN.test(text) ? `"${text}"` : JSON.stringify(text);
}

/** The `integrity_hash` of a record's canonical JSON. */
export function integrityHash(body: string): string {
  return `sha256:${hash('sha256', body)}`;
}
