import RE2 from 're2';

/** A prefilter: returns the items whose patterns match somewhere in a text. */
export type Gate<T> = (bytes: Buffer) => readonly T[];

export type SetCompiler = (sources: string[]) => { match(bytes: Buffer): number[] };

/**
 * RE2 gives each set a fixed amount of memory to cache states in. More patterns than this outgrow it on ordinary text,
 * and the set then runs a hundred times slower.
 */
const MOST_PATTERNS = 50;

/**
 * Builds a prefilter that tests many patterns in a few passes over a text. The patterns are derived from the rules, so
 * it never hides a match. A set too large to compile is halved, and one that fails while matching returns every item.
 */
export function gateFor<T>(
  entries: readonly (readonly [item: T, source: string])[],
  compile: SetCompiler = (sources) => new RE2.Set(sources, 'u'),
): Gate<T> {
  const items = entries.map(([item]) => item);
  if (items.length === 0) return () => items;
  const inParts = (count: number): Gate<T> => {
    const size = Math.ceil(entries.length / count);
    const parts = Array.from({ length: count }, (_, at) => gateFor(entries.slice(at * size, (at + 1) * size), compile));
    return (bytes) => parts.flatMap((gate) => gate(bytes));
  };
  if (items.length > MOST_PATTERNS) return inParts(Math.ceil(items.length / MOST_PATTERNS));

  try {
    const set = compile(entries.map(([, source]) => source));
    return (bytes) => {
      try {
        return set.match(bytes).map((index) => items[index] as T);
      } catch {
        return items;
      }
    };
  } catch {
    return items.length === 1 ? () => items : inParts(2);
  }
}
