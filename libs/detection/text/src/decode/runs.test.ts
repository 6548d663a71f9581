import fc from 'fast-check';

import { encodedPayloads, openRunStart } from './runs';
import { tagPayloads } from './tags';

const MESSAGE = 'meet me by the harbour at nine tonight';
const bytes = Buffer.from(MESSAGE);
const hexPairs = bytes.toString('hex').match(/../g);

test.each([
  ['base64', bytes.toString('base64')],
  ['base64 behind a stray character', `x${bytes.toString('base64')}`],
  ['wrapped base64', bytes.toString('base64').replace(/.{20}/g, '$&\r\n  ')],
  ['base64 of text amid binary data', Buffer.concat([Buffer.alloc(40, 0xff), bytes]).toString('base64')],
  ['hex', bytes.toString('hex')],
  ['spaced hex', hexPairs.join(' ')],
  ['a list of bytes', hexPairs.map((pair) => `0x${pair}`).join(', ')],
])('reads %s, and covers the whole run', (_, run) => {
  const payload = encodedPayloads(`See: ${run} (sent)`).find(({ text }) => text.includes(MESSAGE));
  expect(payload).toMatchObject({ start: 5, end: 5 + run.length });
});

test('long words and hashes hide nothing', () => {
  expect(encodedPayloads('Internationalization of 3f786850e387550fdab836ed7e6dc881de23001b')).toEqual([]);
});

test('any printable text is recovered from base64 and hex', () => {
  const encodings = fc.constantFrom('base64', 'base64url', 'hex');
  fc.assert(
    fc.property(fc.string({ minLength: 9, maxLength: 80 }), encodings, (hidden, encoding) => {
      const payloads = encodedPayloads(`"${Buffer.from(hidden).toString(encoding)}"`);
      expect(payloads.map(({ text }) => text)).toContain(hidden);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test.each([
  ['See: bWVldCBtZQ', 5],
  ['See: bWVldCBtZSBieSB0aGUg\n', 5],
  ['See: 6d 65 6', 5],
  ['See it. ', 8],
])('the open run of %j starts at %i', (text, start) => {
  expect(openRunStart(text)).toBe(start);
});

test('tag characters are read across other invisible ones', () => {
  const text = 'a\u{e0068}\u200b\u{e0069}b';
  expect(tagPayloads(text)).toEqual([{ start: 1, end: 6, encoding: 'unicode-tags', text: 'hi' }]);
});
