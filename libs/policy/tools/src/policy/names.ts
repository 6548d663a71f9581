/** Normalizes a tool or capability name for comparison, so that `Shell_Exec` cannot get around a list. */
export function normalizeName(name: string): string {
  return name
    .normalize('NFKC')
    .replace(/\p{Cf}/gu, '')
    .trim()
    .toLowerCase();
}

/** Turns a table into a map whose keys are normalized names. */
export function byName<T>(table: Readonly<Record<string, T>> = {}): Map<string, T> {
  return new Map(Object.entries(table).map(([name, value]) => [normalizeName(name), value]));
}
