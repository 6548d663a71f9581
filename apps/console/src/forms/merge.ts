import type { Values } from './spec';

const same = (one: unknown, other: unknown): boolean => JSON.stringify(one) === JSON.stringify(other);
const isList = (value: unknown): value is unknown[] => Array.isArray(value);
const isObject = (value: unknown): value is Values => typeof value === 'object' && value !== null && !isList(value);

/** Two people's changes to one value. A list gets the additions and removals of both. Where they clash, `mine` wins. */
export function merged(before: unknown, mine: unknown, theirs: unknown): unknown {
  if (same(before, theirs)) return mine;
  if (same(before, mine)) return theirs;
  const base = before ?? [];
  if (isList(base) && isList(mine) && isList(theirs)) {
    const [old, kept] = [new Set(base), new Set(theirs)];
    return [
      ...new Set([
        ...mine.filter((each) => kept.has(each) || !old.has(each)),
        ...theirs.filter((each) => !old.has(each)),
      ]),
    ];
  }
  if (!isObject(before) || !isObject(mine) || !isObject(theirs)) return mine;
  const entries = Object.keys({ ...mine, ...theirs }).map((name) => [
    name,
    merged(before[name], mine[name], theirs[name]),
  ]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}
