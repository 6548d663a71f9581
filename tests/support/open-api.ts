import type { Role } from '@sallyport/contracts/proto';
import type { z } from 'zod';

export type Schema = z.core.JSONSchema.JSONSchema;

interface Described {
  readonly description?: string;
  readonly security?: unknown[];
  readonly parameters: { name: string; in: string; schema: Schema }[];
  readonly requestBody?: { content: Record<string, { schema: Schema }> };
  readonly responses: Record<string, unknown>;
}

export interface Operation {
  readonly method: string;
  readonly path: string;
  /** None for a public route. */
  readonly role?: Role;
  readonly query: string[];
  readonly body?: Schema;
  readonly creates: boolean;
}

export function operationsOf(document: { paths: Record<string, Record<string, Described>> }): Operation[] {
  return Object.entries(document.paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, { description = '', parameters, requestBody, responses }]) => ({
      method: method.toUpperCase(),
      path,
      role: /role `(\w+)`/.exec(description)?.[1] as Role | undefined,
      query: parameters.filter((each) => each.in === 'query').map(({ name }) => name),
      body: requestBody?.content['application/json']?.schema,
      creates: '201' in responses,
    })),
  );
}

function plain(schema: Schema | boolean | unknown[] | undefined): Schema {
  if (typeof schema !== 'object' || Array.isArray(schema)) return {};
  const [first] = schema.anyOf ?? schema.oneOf ?? [];
  return first ? plain(first) : schema;
}

/** The least value that fits a schema. `text` fills each string that is free. */
export function exampleOf(given: Schema, text: string): unknown {
  const schema = plain(given);
  if (schema.const !== undefined || schema.enum) return schema.const ?? schema.enum?.[0];
  const { properties = {}, required = [], items, minItems = 0, minimum = 1 } = schema;
  switch ([schema.type].flat()[0]) {
    case 'object':
      return Object.fromEntries(required.map((name) => [name, exampleOf(plain(properties[name]), text)]));
    case 'array':
      return Array.from({ length: Math.max(1, minItems) }, () => exampleOf(plain(items), text));
    case 'integer':
    case 'number':
      return Math.max(1, minimum);
    case 'boolean':
      return true;
    default:
      return text;
  }
}

/** A place in a body. `put` gives a body that is sound but for the value there. */
export interface Place {
  readonly name: string;
  readonly type?: string;
  put(value: unknown): unknown;
}

/** Every place that a schema declares, at any depth. `base` is a sound value. */
export function placesOf(given: Schema, base: unknown, name = ''): Place[] {
  const schema = plain(given);
  const inside = (step: string, child: Schema, own: unknown, wrap: (value: unknown) => unknown): Place[] =>
    placesOf(child, own ?? exampleOf(child, 'a'), name + step).map((place) => ({
      ...place,
      put: (value) => wrap(place.put(value)),
    }));
  const members = base as Record<string, unknown>;
  return [
    { name, type: [schema.type].flat()[0], put: (value) => value },
    ...Object.entries(schema.properties ?? {}).flatMap(([key, child]) =>
      inside(`.${key}`, plain(child), members[key], (value) => ({ ...members, [key]: value })),
    ),
    ...(schema.items ? inside('[0]', plain(schema.items), members[0], (value) => [value]) : []),
  ];
}
