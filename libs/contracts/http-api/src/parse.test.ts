import { RequestError } from '@sallyport/contracts/proto';
import fc from 'fast-check';
import { z } from 'zod';
import { parse } from './parse';
import { ROUTES } from './routes';

const schema = z.strictObject({
  name: z.string().min(1),
  kind: z.enum(['a', 'b']).optional(),
  items: z.array(z.object({ size: z.int().max(9) })).optional(),
});

function refusalOf(checked, value) {
  try {
    parse(checked, value);
    return undefined;
  } catch (error) {
    expect(error).toBeInstanceOf(RequestError);
    return error;
  }
}

describe('parse', () => {
  it.each([
    [[], 'the body must be an object', 'invalid:'],
    [{}, 'name is required', 'missing:name'],
    [{ name: 1 }, 'name must be a string', 'invalid:name'],
    [{ name: '' }, 'name must not be empty', 'invalid:name'],
    [{ name: 'n', kind: 'private' }, 'kind must be one of a, b', 'invalid:kind'],
    [{ name: 'n', items: [{ size: 1 }, { size: 10 }] }, 'items[1].size must be at most 9', 'invalid:items'],
    [{ name: 'n', 'odd\nkey': 1 }, 'odd\nkey is not a known field', 'invalid:'],
  ])('names the field that is wrong in %j', (value, message, code) => {
    expect(refusalOf(schema, value)).toMatchObject({ kind: 'invalid', message, code });
  });

  it('tells five problems, and counts the rest', () => {
    expect(refusalOf(schema, { name: 'n', items: Array(8).fill({}) }).message).toMatch(
      /items\[4\].size is required; and 3 more$/,
    );
  });

  it("refuses or accepts anything in a route's fields, and quotes no value", () => {
    const values = fc.oneof(
      fc.constantFrom('PRIVATE', ['PRIVATE'], { text: 'PRIVATE' }),
      fc.jsonValue({ maxDepth: 2 }),
    );
    for (const checked of ROUTES.flatMap(({ body, query }) => [body ?? [], query ?? []].flat())) {
      const names = Object.keys(z.toJSONSchema(checked, { io: 'input' }).properties ?? {});
      fc.assert(
        fc.property(fc.dictionary(fc.constantFrom('other', ...names), values), (value) => {
          expect(refusalOf(checked, value)?.message ?? '').not.toContain('PRIVATE');
        }),
        { numRuns: 25 },
      );
    }
  });
});
