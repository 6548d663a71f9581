// The parts of an OpenAPI document that the page reads.

export interface Schema {
  readonly $ref?: string;
  readonly type?: string | string[];
  readonly description?: string;
  readonly default?: unknown;
  readonly const?: unknown;
  readonly enum?: unknown[];
  readonly anyOf?: Schema[];
  readonly oneOf?: Schema[];
  readonly items?: Schema;
  readonly properties?: Record<string, Schema>;
  readonly required?: string[];
}

export type Content = Record<string, { schema?: Schema }>;

interface Described {
  readonly operationId: string;
  readonly tags: string[];
  readonly summary: string;
  readonly description?: string;
  readonly security?: unknown[];
  readonly parameters: { name: string; in: string; required?: boolean; description?: string; schema: Schema }[];
  readonly requestBody?: { content: Content };
  readonly responses: Record<string, { content?: Content }>;
}

export interface ApiDocument {
  readonly openapi: string;
  readonly info: { readonly version: string };
  readonly paths: Record<string, Record<string, Described>>;
  readonly components: { readonly schemas: Record<string, Schema> };
}

export interface Operation extends Described {
  readonly method: string;
  readonly path: string;
}

export function operationsOf({ paths }: ApiDocument): Operation[] {
  return Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, described]) => ({ ...described, path, method: method.toUpperCase() })),
  );
}

export function jsonIn(content: Content | undefined, document: ApiDocument): Schema | undefined {
  const schema = content?.['application/json']?.schema;
  return schema?.$ref ? document.components.schemas[schema.$ref.split('/').at(-1) ?? ''] : schema;
}

const branchesOf = ({ anyOf, oneOf }: Schema): Schema[] | undefined => anyOf ?? oneOf;

export function typeOf(schema: Schema): string {
  const values = schema.const === undefined ? schema.enum : [schema.const];
  if (values) return values.map((value) => JSON.stringify(value)).join(' | ');
  if (schema.items) return `list of ${typeOf(schema.items)}`;
  return [...new Set(branchesOf(schema)?.map(typeOf) ?? [schema.type ?? 'any'].flat())].join(' | ');
}

/** The objects that a value may be or hold, through lists and unions. */
export function objectsIn(schema: Schema): Schema[] {
  if (schema.properties) return [schema];
  return schema.items ? objectsIn(schema.items) : (branchesOf(schema)?.flatMap(objectsIn) ?? []);
}

/** A value with the required fields, to be filled in. */
function outlineOf(given: Schema): unknown {
  const schema = branchesOf(given)?.[0] ?? given;
  const { type, items, properties = {}, required = [] } = schema;
  if (type === 'object') return Object.fromEntries(required.map((name) => [name, outlineOf(properties[name] ?? {})]));
  if (items) return [outlineOf(items)];
  return (
    schema.const ??
    schema.enum?.[0] ??
    (type === 'boolean' ? true : type === 'integer' || type === 'number' ? 1 : '...')
  );
}

export function curlOf(
  { method, path, security }: Operation,
  body: Schema | undefined,
  origin: string,
  orgId: string,
): string {
  return [
    `curl ${method === 'GET' ? '' : `-X ${method} `}${origin}${path.replace('{org_id}', orgId).replace(/\{(\w+)\}/g, (_, name: string) => `$${name.toUpperCase()}`)}`,
    ...(security ? [] : ['-H "Authorization: Bearer $SALLYPORT_KEY"']),
    ...(body ? [`-d '${JSON.stringify(outlineOf(body))}'`] : []),
  ].join(' \\\n  ');
}
