import { type JsonObject, parseExact } from '@sallyport/platform/json';
import type { FieldEdit } from './fields';
import type { JsonPath } from './place';

/** Edits the value that the fields were extracted from, in place. */
export function applyFieldEdits(root: JsonObject, edits: readonly FieldEdit[]): void {
  if (edits.length === 0) return;
  // Renaming a key or removing an item changes other paths, so every path is followed before anything is changed.
  const renames: { holder: JsonObject; key: string; wanted: string }[] = [];
  const assignments: { holder: JsonObject; key: string; value: unknown }[] = [];
  const removals = new Map<unknown[], Set<number>>();
  for (const { field, text } of edits) {
    const { holder, key } = follow(root, field.signedBlock ?? field.path);
    if (field.signedBlock) {
      if (!Array.isArray(holder)) throw new Error('a signed block must be an item of a list');
      removals.set(holder, (removals.get(holder) ?? new Set<number>()).add(Number(key)));
    } else if (field.kind === 'key') renames.push({ holder, key, wanted: text });
    else assignments.push({ holder, key, value: field.kind === 'object' ? parseExact(text) : text });
  }

  for (const { holder, key, value } of assignments) holder[key] = value;
  const renamed = new Map<JsonObject, number>();
  for (const { holder, key, wanted } of renames) {
    const count = (renamed.get(holder) ?? 0) + 1;
    renamed.set(holder, count);
    rename(holder, key, wanted, count);
  }
  for (const [list, indexes] of removals) for (const index of [...indexes].sort((a, b) => b - a)) list.splice(index, 1);
}

function follow(root: JsonObject, path: JsonPath | undefined): { holder: JsonObject; key: string } {
  const holder = valueAt(root, path?.parent);
  const key = String(path?.step);
  // An edit that missed its place would leave the text in the body.
  if (!path || !Object.hasOwn(holder, key)) throw new Error('an edit has a path that is not in the body');
  return { holder, key };
}

function valueAt(root: JsonObject, path: JsonPath | undefined): JsonObject {
  return path ? (valueAt(root, path.parent)[path.step] as JsonObject) : root;
}

/** The member moves to the end of its object. A name that is taken gets `count` after it, so that no member is lost. */
function rename(holder: JsonObject, key: string, wanted: string, count: number): void {
  let name = wanted in holder ? `${wanted}${count}` : wanted;
  while (name in holder) name += '_';
  holder[name] = holder[key];
  Reflect.deleteProperty(holder, key);
}
