import type { Role } from '@sallyport/contracts/proto';
import { z } from 'zod';
import { ignoring, queryNumber } from './fields';
import type { Route } from './route';

export const paging = {
  limit: queryNumber(1, 1_000_000).optional(),
  offset: queryNumber(0, 1_000_000).optional(),
};
const page = z.strictObject(paging);
export type Page = z.output<typeof page>;

/** How a list is wrapped: `{items, total}`, `{rules, total}`, or not at all. */
export type Envelope = 'items' | 'rules' | 'bare';

interface CollectionOptions<Fields extends z.ZodRawShape, Item extends z.ZodRawShape> {
  readonly path: string;
  /** The object's name in snake case, which is used in operation ids and audit actions. */
  readonly object: string;
  /** The object's name as it is written in messages. */
  readonly noun: string;
  readonly role?: Role;
  readonly envelope?: Envelope;
  readonly fields: Fields;
  readonly item: Item;
  /** Fields that appear only in the response that creates the object. */
  readonly shownOnce?: z.ZodRawShape;
}

/** The five routes of a collection. */
export interface Collection<Fields, Item> {
  readonly object: string;
  readonly noun: string;
  readonly envelope: Envelope;
  readonly fields: z.ZodType<Fields>;
  readonly item: z.ZodType<Item>;
  readonly routes: {
    readonly list: Route<undefined, Page>;
    readonly create: Route<Fields, undefined, Item>;
    readonly get: Route<undefined, undefined, Item>;
    readonly update: Route<Patch<Fields>, undefined, Item>;
    readonly remove: Route<undefined, undefined, undefined>;
  };
}

export type Patch<Fields> = Partial<Fields>;
export type FieldsOf<C> = C extends Collection<infer Fields, unknown> ? Fields : never;
export type ItemOf<C extends { item: z.ZodType }> = z.output<C['item']>;

export function collection<Fields extends z.ZodRawShape, Item extends z.ZodRawShape>(
  options: CollectionOptions<Fields, Item>,
): Collection<z.output<z.ZodObject<Fields>>, z.output<z.ZodObject<Item>>> {
  const { path, object, noun, role = 'admin', envelope = 'items', shownOnce = {} } = options;
  const fields = z.strictObject(options.fields);
  const item = z.object(options.item);
  const readOnly = Object.keys({ ...options.item, ...shownOnce }).filter((key) => !(key in options.fields));
  const many = { path, role, tag: `${noun.charAt(0).toUpperCase()}${noun.slice(1)}s` };
  const one = { ...many, path: `${path}/{id}` };
  const a = `${/^[aeio]/.test(noun) ? 'an' : 'a'} ${noun}`;
  const patch = fields.partial() as z.ZodType<Patch<z.output<typeof fields>>>;
  const created = item.extend(shownOnce) as z.ZodType<z.output<typeof item>>;
  return {
    object,
    noun,
    envelope,
    fields: ignoring(readOnly, fields),
    item,
    routes: {
      list: {
        ...many,
        id: `${object}_list`,
        methods: ['GET'],
        summary: `List the ${noun}s`,
        query: page,
        response: listSchema(envelope, item),
      },
      create: {
        ...many,
        id: `${object}_create`,
        methods: ['POST'],
        summary: `Create ${a}`,
        body: ignoring(readOnly, fields),
        response: created,
        statuses: [201],
      },
      get: { ...one, id: `${object}_get`, methods: ['GET'], summary: `Read ${a}`, response: item },
      update: {
        ...one,
        id: `${object}_update`,
        methods: ['PATCH', 'PUT'],
        summary: `Change some fields of ${a}`,
        body: ignoring(readOnly, patch),
        response: item,
      },
      remove: { ...one, id: `${object}_delete`, methods: ['DELETE'], summary: `Delete ${a}`, statuses: [204] },
    },
  };
}

export function listSchema(envelope: Envelope, item: z.ZodType): z.ZodType {
  return envelope === 'bare' ? z.array(item) : z.object({ [envelope]: z.array(item), total: z.int() });
}

export function listOf(envelope: Envelope, all: readonly unknown[], { limit = Infinity, offset = 0 }: Page): unknown {
  const items = all.slice(offset, offset + limit);
  return envelope === 'bare' ? items : { [envelope]: items, total: all.length };
}

export function routesOf<Fields, Item>({ routes }: Collection<Fields, Item>): Route[] {
  return Object.values(routes);
}
