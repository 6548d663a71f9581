import { type Collection, listOf, type Patch } from '@sallyport/contracts/http-api';
import { RequestError } from '@sallyport/contracts/proto';
import {
  type Operation,
  type ReadContext,
  readOperation,
  type WriteContext,
  writeOperation,
} from '@sallyport/platform/admin-rpc';
import { isDuplicate } from '@sallyport/platform/db';
import type { Json } from '@sallyport/platform/json';

export interface Identified {
  readonly id: string;
  readonly name?: string | null;
}

/** How one kind of object is stored. Each method sees only the caller's organization. */
export interface Repository<Row extends Identified, Fields, Item> {
  list(scope: ReadContext): Promise<Row[]>;
  find(scope: ReadContext, id: string): Promise<Row | null>;
  /** `shownOnce` goes into the answer, and nowhere else. */
  create(scope: WriteContext, fields: Fields): Promise<Row & { shownOnce?: Record<string, string> }>;
  update(scope: WriteContext, row: Row, patch: Patch<Fields>): Promise<Row>;
  remove(scope: WriteContext, row: Row): Promise<unknown>;
  view(row: Row, scope: ReadContext): Item;
  /** What the audit record keeps of the object. The default is its view. */
  recorded?(item: Item): Json;
  /** Refuses if the organization now has more than it may. Called after the changes of a request. */
  requireWithinLimit?(scope: ReadContext): Promise<void>;
  /** The refusal for a second object that the database takes for the same. The default speaks of its name. */
  readonly duplicate?: string;
}

/** The five operations of a collection, each change with its audit record. */
export function operationsOf<Row extends Identified, Fields extends object, Item>(
  collection: Collection<Fields, Item>,
  repository: Repository<Row, Fields, Item>,
): Operation[] {
  const { routes, envelope } = collection;
  const editor = new Editor(collection, repository);
  return [
    readOperation(routes.list, async (scope, { query }) => {
      const rows = await repository.list(scope);
      return listOf(
        envelope,
        rows.map((row) => repository.view(row, scope)),
        query,
      );
    }),
    readOperation(routes.get, async (scope, { params }) => repository.view(await editor.find(scope, params.id), scope)),
    writeOperation(routes.create, async (scope, { body }) => {
      const row = await editor.create(scope, body);
      await repository.requireWithinLimit?.(scope);
      return { ...repository.view(row, scope), ...row.shownOnce };
    }),
    writeOperation(routes.update, async (scope, { params, body }) => {
      const row = await editor.update(scope, await editor.find(scope, params.id), body);
      // An organization that is over a lowered limit can still switch things off.
      if (Object.keys(body).some((field) => field !== 'enabled')) await repository.requireWithinLimit?.(scope);
      return repository.view(row, scope);
    }),
    writeOperation(routes.remove, async (scope, { params }) => {
      await editor.remove(scope, await editor.find(scope, params.id));
      return undefined;
    }),
  ];
}

/** Changes objects of one kind, and notes each change for the audit log. */
export class Editor<Row extends Identified, Fields extends object, Item> {
  constructor(
    private readonly collection: Collection<Fields, Item>,
    readonly repository: Repository<Row, Fields, Item>,
  ) {}

  async find(scope: ReadContext, id = ''): Promise<Row> {
    const { noun } = this.collection;
    const row = await this.repository.find(scope, id);
    if (!row) throw new RequestError('not_found', `${noun.charAt(0).toUpperCase()}${noun.slice(1)} not found`);
    return row;
  }

  async create(scope: WriteContext, fields: Fields): Promise<Row & { shownOnce?: Record<string, string> }> {
    return this.note(scope, 'created', await this.unique(this.repository.create(scope, fields)));
  }

  async update(scope: WriteContext, row: Row, patch: Patch<Fields>): Promise<Row> {
    return this.note(
      scope,
      'updated',
      await this.unique(this.repository.update(scope, row, patch)),
      Object.keys(patch),
    );
  }

  async remove(scope: WriteContext, row: Row): Promise<void> {
    await this.repository.remove(scope, row);
    this.note(scope, 'deleted', row);
  }

  private async unique<T>(saving: Promise<T>): Promise<T> {
    try {
      return await saving;
    } catch (error) {
      if (!isDuplicate(error)) throw error;
      throw new RequestError(
        'conflict',
        this.repository.duplicate ?? `name is taken by another ${this.collection.noun}`,
      );
    }
  }

  note<Saved extends Row>(scope: WriteContext, verb: string, row: Saved, changedFields?: string[]): Saved {
    const item = this.repository.view(row, scope);
    scope.note({
      action: `${this.collection.object}_${verb}`,
      object_id: row.id,
      object_name: row.name ?? undefined,
      changed_fields: changedFields,
      details: this.repository.recorded?.(item) ?? (item as Json),
    });
    return row;
  }
}

export const OLDEST_FIRST = [{ created_at: 'asc' as const }, { id: 'asc' as const }];

/** The fields that most views start with. */
export function named(row: { id: string; name: string; created_at: Date }): {
  id: string;
  name: string;
  created_at: string;
} {
  return { id: row.id, name: row.name, created_at: row.created_at.toISOString() };
}

export function requireAtMost(limit: number, count: number, what: string): void {
  if (count > limit)
    throw new RequestError('invalid', `this would give the organization more than its limit of ${limit} ${what}`);
}
