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
  list(context: ReadContext): Promise<Row[]>;
  find(context: ReadContext, id: string): Promise<Row | null>;
  /** `shownOnce` holds secrets that go into the response and nowhere else. */
  create(context: WriteContext, fields: Fields): Promise<Row & { shownOnce?: Record<string, string> }>;
  update(context: WriteContext, row: Row, patch: Patch<Fields>): Promise<Row>;
  remove(context: WriteContext, row: Row): Promise<unknown>;
  view(row: Row, context: ReadContext): Item;
  /** What the audit record keeps of the object. The default is its view. */
  recorded?(item: Item): Json;
  /** Throws if the organization is now over its limit. It is called after a request's changes. */
  requireWithinLimit?(context: ReadContext): Promise<void>;
  /** The error message for a unique constraint violation. The default says that the name is taken. */
  readonly duplicate?: string;
}

/** Builds a collection's list, get, create, update and delete operations. Each change writes an audit record. */
export function operationsOf<Row extends Identified, Fields extends object, Item>(
  collection: Collection<Fields, Item>,
  repository: Repository<Row, Fields, Item>,
): Operation[] {
  const { routes, envelope } = collection;
  const editor = new Editor(collection, repository);
  return [
    readOperation(routes.list, async (context, { query }) => {
      const rows = await repository.list(context);
      return listOf(
        envelope,
        rows.map((row) => repository.view(row, context)),
        query,
      );
    }),
    readOperation(routes.get, async (context, { params }) =>
      repository.view(await editor.find(context, params.id), context),
    ),
    writeOperation(routes.create, async (context, { body }) => {
      const row = await editor.create(context, body);
      await repository.requireWithinLimit?.(context);
      return { ...repository.view(row, context), ...row.shownOnce };
    }),
    writeOperation(routes.update, async (context, { params, body }) => {
      const row = await editor.update(context, await editor.find(context, params.id), body);
      // An organization that is over a lowered limit can still switch things off.
      if (Object.keys(body).some((field) => field !== 'enabled')) await repository.requireWithinLimit?.(context);
      return repository.view(row, context);
    }),
    writeOperation(routes.remove, async (context, { params }) => {
      await editor.remove(context, await editor.find(context, params.id));
      return undefined;
    }),
  ];
}

/** Creates, updates and deletes objects of one kind, and records each change in the audit log. */
export class Editor<Row extends Identified, Fields extends object, Item> {
  constructor(
    private readonly collection: Collection<Fields, Item>,
    readonly repository: Repository<Row, Fields, Item>,
  ) {}

  async find(context: ReadContext, id = ''): Promise<Row> {
    const { noun } = this.collection;
    const row = await this.repository.find(context, id);
    if (!row) throw new RequestError('not_found', `${noun.charAt(0).toUpperCase()}${noun.slice(1)} not found`);
    return row;
  }

  async create(context: WriteContext, fields: Fields): Promise<Row & { shownOnce?: Record<string, string> }> {
    return this.note(context, 'created', await this.unique(this.repository.create(context, fields)));
  }

  async update(context: WriteContext, row: Row, patch: Patch<Fields>): Promise<Row> {
    return this.note(
      context,
      'updated',
      await this.unique(this.repository.update(context, row, patch)),
      Object.keys(patch),
    );
  }

  async remove(context: WriteContext, row: Row): Promise<void> {
    await this.repository.remove(context, row);
    this.note(context, 'deleted', row);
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

  note<Saved extends Row>(context: WriteContext, verb: string, row: Saved, changedFields?: string[]): Saved {
    const item = this.repository.view(row, context);
    context.note({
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
