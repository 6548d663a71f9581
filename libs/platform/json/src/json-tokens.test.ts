import fc from 'fast-check';
import { tokensOf } from './json-tokens';

const read = (json, from) => Array.from(tokensOf(json, from), ({ kind, text }) => `${kind}${text}`);

describe('tokensOf', () => {
  it('names each kind of token, and decodes strings but not numbers', () => {
    expect(read('{"a\\u0062": [-1.50, true,\r\n\tfalse, null]}').join(' ')).toBe(
      '{ stringab : [ number-1.50 , keywordtrue , keywordfalse , keywordnull ] }',
    );
  });

  it('covers all of any JSON text but its white space', () => {
    fc.assert(
      fc.property(fc.jsonValue({ stringUnit: 'binary' }), (value) => {
        const json = JSON.stringify(value, null, 2);
        const pieces = Array.from(tokensOf(json), ({ start, end }) => json.slice(start, end));
        expect(pieces.join('')).toBe(JSON.stringify(value));
      }),
    );
  });

  it.each(['/* a */', '// a\n', 'word', '"\\x"', '"a\n"', '1.', '-'])('stops at %j', (bad) => {
    expect(read(`skipped [ ${bad} ]`, 8)).toEqual(['[']);
  });
});
