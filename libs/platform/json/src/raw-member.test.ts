import fc from 'fast-check';
import { rawMember } from './raw-member';

const awkward = fc.string({
  unit: fc.constantFrom('"', '\\', '{', '}', '[', ']', ':', ',', 'a', '\n', '😀', '\ud800'),
});
const value = fc.oneof(fc.jsonValue({ maxDepth: 3 }), fc.dictionary(awkward, fc.array(awkward)));
const indent = fc.constantFrom(0, 2);

describe('rawMember', () => {
  test('gives a value as it was written', () => {
    const body = '{ "a": {"result": 1}, "res\\u0075lt" : [1.50, 12345678901234567890123] , "b": "result" }';
    expect(rawMember(body, 'result')).toBe('[1.50, 12345678901234567890123]');
  });

  test('takes the last of a repeated key', () => expect(rawMember('{"a":1,"a":null}', 'a')).toBe('null'));

  test.each(['{}', '{"b":{"a":1}}', '{"b":"a"}', '[{"a":1}]', '"a"', ''])('finds nothing in %j', (body) => {
    expect(rawMember(body, 'a')).toBeUndefined();
  });

  test('agrees with the parser on any object', () => {
    fc.assert(
      fc.property(fc.dictionary(awkward, value), indent, (object, spaces) => {
        const body = JSON.stringify(object, null, spaces);
        for (const [key, expected] of Object.entries(JSON.parse(body)))
          expect(JSON.parse(rawMember(body, key))).toEqual(expected);
      }),
    );
  });
});
