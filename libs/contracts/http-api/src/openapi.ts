import { z } from 'zod';
import { ERROR_SCHEMAS } from './errors';
import { familyOf, type Method, type Route } from './route';

type Document = Record<string, unknown>;

function jsonSchema(schema: z.ZodType, io: 'input' | 'output'): z.core.JSONSchema.BaseSchema {
  const { $schema, ...rest } = z.toJSONSchema(schema, { io });
  return rest;
}

function json(schema: object): Document {
  return { content: { 'application/json': { schema } } };
}

function parametersOf({ path, query, headers = {} }: Route): Document[] {
  const { properties = {}, required = [] } = query ? jsonSchema(query, 'input') : {};
  const text = { type: 'string' };
  return [
    ...Array.from(path.matchAll(/\{(\w+)\}/g), ([, name]) => ({ name, in: 'path', required: true, schema: text })),
    ...Object.entries(properties).map(([name, schema]) => ({
      name,
      in: 'query',
      required: required.includes(name),
      schema,
    })),
    ...Object.entries(headers).map(([name, description]) => ({ name, in: 'header', description, schema: text })),
  ];
}

function operationOf(route: Route, method: Method): Document {
  const { id, methods, tag, summary, role, body, response, statuses = [200], path } = route;
  const file = route.downloads && { content: Object.fromEntries(route.downloads.map((type) => [type, {}])) };
  const answer = { description: 'The answer', ...file, ...(response && json(jsonSchema(response, 'output'))) };
  return {
    operationId: method === methods[0] ? id : `${id}_${method.toLowerCase()}`,
    tags: [tag],
    summary,
    ...(role === 'public' ? { security: [] } : { description: `Needs the role \`${role}\` or a higher one.` }),
    parameters: parametersOf(route),
    ...(body && { requestBody: { required: true, ...json(jsonSchema(body, 'input')) } }),
    responses: {
      ...Object.fromEntries(statuses.map((status) => [status, answer])),
      default: { description: 'An error', ...json({ $ref: `#/components/schemas/${familyOf(path)}_error` }) },
    },
  };
}

/** Builds the OpenAPI 3.1 document from the schemas that validate the requests. */
export function openApiDocument(routes: readonly Route[], version: string): Document {
  const paths: Record<string, Document> = {};
  for (const route of routes) {
    for (const method of route.methods) (paths[route.path] ??= {})[method.toLowerCase()] = operationOf(route, method);
  }
  const errors = Object.entries(ERROR_SCHEMAS).map(
    ([family, schema]) => [`${family}_error`, jsonSchema(schema, 'output')] as const,
  );
  return {
    openapi: '3.1.0',
    info: { title: 'Sallyport', version, license: { name: 'Apache 2.0', identifier: 'Apache-2.0' } },
    security: [{ bearer: [] }, { header: [] }],
    paths,
    components: {
      schemas: Object.fromEntries(errors),
      securitySchemes: {
        bearer: { type: 'http', scheme: 'bearer' },
        header: { type: 'apiKey', in: 'header', name: 'X-API-Key' },
      },
    },
  };
}
