import { applyEdits, type Edit } from '@sallyport/detection/text';

import type { Scalar } from './scalars';

/**
 * Gives some scalars a new text, as strings, and leaves every other byte as it was. A new key that its object already
 * has is numbered, as in `[EMAIL] (2)`, since a parser would keep only one of the two members.
 */
export function rewrite(json: string, scalars: readonly Scalar[], texts: ReadonlyMap<Scalar, string>): string {
  const namers = new Map<number | undefined, KeyNamer>();
  for (const { kind, member } of texts.keys()) if (kind === 'key') namers.set(member?.object, new KeyNamer());
  const namerOf = ({ kind, member }: Scalar): KeyNamer | undefined =>
    kind === 'key' ? namers.get(member?.object) : undefined;
  for (const scalar of scalars) if (!texts.has(scalar)) namerOf(scalar)?.reserve(scalar.text);

  const edits: Edit[] = [];
  for (const [scalar, text] of texts) {
    const replacement = JSON.stringify(namerOf(scalar)?.unique(text) ?? text);
    edits.push({ start: scalar.start, end: scalar.end, replacement });
  }
  return applyEdits(json, edits).text;
}

class KeyNamer {
  /** Each key in use, with the last number that was put behind it. */
  private readonly taken = new Map<string, number>();

  reserve(key: string): void {
    this.taken.set(key, 1);
  }

  unique(wanted: string): string {
    let key = wanted;
    let number = this.taken.get(wanted) ?? 1;
    while (this.taken.has(key)) key = `${wanted} (${++number})`;
    this.reserve(key);
    this.taken.set(wanted, number);
    return key;
  }
}
