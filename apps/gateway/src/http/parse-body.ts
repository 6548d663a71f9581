import { parse, ROUTES } from '@sallyport/contracts/http-api';
import { RequestError } from '@sallyport/contracts/proto';
import { asObject, nestsDeeperThan, rawMember, textOf } from '@sallyport/platform/json';
import { bodyTask } from '../workers/body-task';

const MAX_TOKENS = 100;
const SCHEMAS = new Map(ROUTES.map(({ id, body }) => [id, body]));
const utf8 = new TextDecoder('utf-8', { fatal: true });

export interface JsonBytes {
  readonly bytes: Uint8Array;
  readonly maxDepth: number;
}

/** Checks a body against its route's schema. */
export const parseBody = bodyTask(
  'parseBody',
  ({ bytes, maxDepth, routeId, rawFields }: JsonBytes & { routeId: string; rawFields?: readonly string[] }) => {
    const text = decodeBody(bytes);
    const body = checkBody(routeId, parseJson(text, maxDepth));
    if (!rawFields) return { body };
    for (const name of rawFields) Reflect.deleteProperty(asObject(body), name);
    return { body, rawFields: Object.fromEntries(rawFields.map((name) => [name, rawMember(text, name)])) };
  },
);

/** Returns the API key that a body has as its `token`. */
export const readToken = bodyTask('readToken', ({ bytes, maxDepth }: JsonBytes) =>
  textOf(asObject(parseJson(decodeBody(bytes), maxDepth)).token)?.trim(),
);

/** Returns the first strings that stand under a key `token` anywhere in a body, without parsing the rest. */
export const findTokens = bodyTask('findTokens', ({ bytes }: JsonBytes) => {
  const tokens: string[] = [];
  for (const [, quoted = ''] of decodeBody(bytes).matchAll(/"token"\s{0,20}:\s{0,20}("(?:[^"\\]|\\.){1,500}")/g)) {
    try {
      if (tokens.push((JSON.parse(quoted) as string).trim()) === MAX_TOKENS) break;
    } catch {
      break;
    }
  }
  return tokens;
});

export function decodeBody(bytes: Uint8Array): string {
  try {
    return utf8.decode(bytes);
  } catch {
    throw new RequestError('invalid', 'the body is not valid UTF-8', 'invalid_json');
  }
}

/** An empty body reads as `{}`. */
export function parseJson(text: string, maxDepth: number): unknown {
  if (text === '') return {};
  requireDepth(text, maxDepth);
  try {
    return JSON.parse(text);
  } catch (error) {
    // The parser's own message quotes the text, so only its position is kept.
    const position = /JSON at position (\d+)(?: \(line \d+ column \d+\))?$/.exec(String(error))?.[1];
    const where = position ? ` (at position ${position})` : '';
    throw new RequestError('invalid', `the body is not valid JSON${where}`, 'invalid_json');
  }
}

export function requireDepth(json: string, maxDepth: number): void {
  if (nestsDeeperThan(maxDepth, json))
    throw new RequestError('invalid', `the JSON is nested deeper than the limit of ${maxDepth} levels`);
}

export function checkBody(routeId: string, value: unknown): unknown {
  const schema = SCHEMAS.get(routeId);
  if (!schema) throw new Error(`the route ${routeId} takes no body`);
  return parse(schema, value);
}
