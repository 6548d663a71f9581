import type { JsonObject } from '@sallyport/platform/json';

/** Renames members in place, and still finds each by the name that it came with. */
export class Renamings {
  private readonly names = new Map<object, Map<string | number, string>>();

  assign(holder: JsonObject | unknown[], key: string | number, value: unknown): void {
    (holder as JsonObject)[this.names.get(holder)?.get(key) ?? key] = value;
  }

  /** The member moves to the end of its object. A name that is taken gets a number, so that no member is lost. */
  rename(holder: JsonObject, key: string, wanted: string): void {
    const names = this.names.get(holder) ?? new Map<string | number, string>();
    const current = names.get(key) ?? key;
    if (wanted === current) return;
    const name = wanted in holder ? `${wanted}${names.size + 1}` : wanted;
    if (name in holder) return this.rename(holder, key, `${name}_`);
    holder[name] = holder[current];
    Reflect.deleteProperty(holder, current);
    this.names.set(holder, names.set(key, name));
  }
}
