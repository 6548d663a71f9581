import fc from 'fast-check';
import { cloneJson, hasLongNumbers, isExactNumber, parseExact, roundedNumber, stringifyExact } from './exact-json';

const longNumber = fc.stringMatching(/^-?[1-9]\d{16,30}(\.\d{1,20})?(e[+-]?\d{1,2})?$/);

describe('exact JSON', () => {
  it('gives a long number back digit for digit, wherever it stands', () => {
    fc.assert(
      fc.property(longNumber, fc.string(), (digits, text) => {
        const json = `{"a":[${digits},${JSON.stringify(text)}],"b":{"c":${digits}},"d":"${digits}"}`;
        expect(stringifyExact(parseExact(json))).toBe(json);
      }),
    );
  });

  it.each(['9007199254740993', '0.69999999999999996', '1e400', '-2.5E-400', '[1e999]'])('keeps %s', (json) => {
    expect(hasLongNumbers(json)).toBe(true);
    expect(stringifyExact(parseExact(json))).toBe(json);
  });

  it('reads what JSON.stringify wrote as JSON.parse does', () => {
    fc.assert(fc.property(fc.json(), (json) => void expect(parseExact(json)).toEqual(JSON.parse(json))));
  });

  it.each([
    '{"isLosslessNumber":true,"value":"1"}',
    '{"toJSON":1,"toString":"x"}',
    '{"__proto__":{"a":1}}',
    '"\\ud800"',
    `${'['.repeat(1000)}1${']'.repeat(1000)}`,
  ])('leaves an ordinary value beside a long number as it is (%#)', (value) => {
    const json = `[12345678901234567890123,${value}]`;
    expect(stringifyExact(cloneJson(parseExact(json)))).toBe(json);
  });

  it('keeps the last of a repeated key, and leaves out undefined members', () => {
    const value = parseExact('{"a":1,"a":12345678901234567890123}');
    expect(stringifyExact({ ...value, b: undefined })).toBe('{"a":12345678901234567890123}');
  });

  it('tells a number from a string of the same digits, and rounds it on request', () => {
    const [number, text] = parseExact('[0.69999999999999996,"0.69999999999999996"]');
    expect([isExactNumber(number), isExactNumber(text)]).toEqual([true, false]);
    expect(roundedNumber(number)).toBe(0.7);
  });

  it.each(['{12345678901234567890123:1}', '[012345678901234567890]', '[12345678901234567890', ''])(
    'refuses %j, which is not JSON',
    (json) => expect(() => parseExact(json)).toThrow(/JSON/),
  );
});
