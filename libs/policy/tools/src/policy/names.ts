/** Names of tools and capabilities are compared in this form, so that `Shell_Exec` is no way around a list. */
export function folded(name: string): string {
  return name
    .normalize('NFKC')
    .replace(/\p{Cf}/gu, '')
    .trim()
    .toLowerCase();
}

/** A table by folded name. */
export function byName<T>(table: Readonly<Record<string, T>> = {}): Map<string, T> {
  return new Map(Object.entries(table).map(([name, value]) => [folded(name), value]));
}
