import { setImmediate as nextTurn } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import type { PolicyChange } from '@sallyport/contracts/http-api';
import type { ReadContext, WriteContext } from '@sallyport/platform/admin-rpc';
import type { Limits } from '@sallyport/platform/runtime';
import { checkEntry, requireDistinctNames } from '@sallyport/policy/validation';
import type { Editor, Identified } from '../collection';

/**
 * Entries are stored in batches. The embedded database has one connection, so a statement for each entry would keep
 * every other caller waiting.
 */
const STORED_AT_ONCE = 250;

/** An entry to create, a row to delete, or a row and the entry that replaces it. */
export interface Edit<Row, Fields> {
  readonly before?: Row;
  readonly after?: Fields;
}

/** One kind of named object in a policy document. */
export interface Section<Row extends Identified, Fields extends { name: string }> {
  readonly editor: Editor<Row, Fields, unknown>;
  /** Fills in an entry's defaults, so that two entries that mean the same compare equal. */
  complete(entry: Fields): Fields;
  entryOf(row: Row, context: ReadContext): Fields;
  /** Throws if the entries exceed the organization's limit. */
  requireWithinLimit(limits: Limits, entries: readonly Fields[]): void;
  /**
   * Returns a function that validates each new or changed entry in turn. `untouched` are the rows that stay as they
   * are.
   */
  checker(context: ReadContext, untouched: readonly Row[]): Promise<(entry: Fields, before?: Row) => void>;
  /** Stores the edits and returns the rows written. A replaced row keeps its id and its creation time. */
  store(context: WriteContext, edits: readonly Edit<Row, Fields>[]): Promise<Row[]>;
}

export type Change = Omit<PolicyChange, 'section'>;

export function differences(from: object, to: object): Change['fields'] {
  const before = new Map<string, unknown>(Object.entries(from));
  return Object.entries(to as Record<string, unknown>).flatMap(([field, value]) =>
    isDeepStrictEqual(before.get(field), value) ? [] : { field, from: before.get(field), to: value },
  );
}

/**
 * Makes the stored objects of one kind match `entries` by name, leaving alone those that already match. An error
 * message starts with the path of the entry, such as `rules[2].pattern`.
 */
export async function reconcile<Row extends Identified, Fields extends { name: string }>(
  context: WriteContext,
  section: Section<Row, Fields>,
  entries: readonly Fields[],
  { path, keepOthers = false }: { path: string; keepOthers?: boolean },
): Promise<Change[]> {
  requireDistinctNames(path, entries);
  const others = new Map((await section.editor.repository.list(context)).map((row) => [row.name, row]));
  const compared = entries.map((given, index) => {
    const [after, before] = [section.complete(given), others.get(given.name)];
    others.delete(given.name);
    return { index, before, after, fields: before ? differences(section.entryOf(before, context), after) : [] };
  });
  const [kept, removed] = keepOthers ? [[...others.values()], []] : [[], [...others.values()]];
  const changed = compared.filter(({ before, fields }) => !before || fields.length > 0);
  if (changed.length + removed.length === 0) return [];

  const all = kept.map((row) => section.entryOf(row, context)).concat(compared.map(({ after }) => after));
  section.requireWithinLimit(context.settings.limits, all);
  const unchanged = compared.flatMap(({ before, fields }) => (before && fields.length === 0 ? [before] : []));
  const check = await section.checker(context, [...kept, ...unchanged]);
  for (const { index, before, after } of changed) {
    checkEntry(path, index, after.name, () => check(after, before));
    if (index % 50 === 0) await nextTurn();
  }

  const edits = [...removed.map((before) => ({ before, fields: [] })), ...changed];
  const changes: Change[] = [];
  while (edits.length > 0) changes.push(...(await applyEdits(context, section, edits.splice(0, STORED_AT_ONCE))));
  return changes;
}

async function applyEdits<Row extends Identified, Fields extends { name: string }>(
  context: WriteContext,
  section: Section<Row, Fields>,
  edits: readonly (Edit<Row, Fields> & Pick<Change, 'fields'>)[],
): Promise<Change[]> {
  const written = new Map((await section.store(context, edits)).map((row) => [row.name, row]));
  return edits.map(({ before, after, fields }) => {
    const change = before ? (after ? 'update' : 'delete') : 'create';
    const row = after ? written.get(after.name) : before;
    const changedFields = change === 'update' ? fields.map(({ field }) => field) : undefined;
    if (row) section.editor.note(context, `${change}d`, row, changedFields);
    return { name: row?.name ?? '', change, fields };
  });
}
