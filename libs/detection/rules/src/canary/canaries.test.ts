import fc from 'fast-check';

import { compileCanaries, compileRuleset, scanText } from '..';
import { Substrings } from './substrings';

const TOKEN = 'kestrel-58213-fjord';

function leaks(text, tokens = [TOKEN]) {
  const { hits } = scanText(text, {
    ruleset: compileRuleset(),
    source: 'assistant',
    canaries: compileCanaries(tokens),
  });
  return hits.filter(({ type }) => type === 'CANARY').map(({ rule, start, end }) => [rule, text.slice(start, end)]);
}

test('a whole token, or anything in the shape of one, is an exact leak, once', () => {
  expect(leaks(`🎉 ${TOKEN}.`)).toEqual([['canary-exact', TOKEN]]);
  expect(leaks('said SECRET-CANARY-12ab.', [])).toEqual([['canary-exact', 'SECRET-CANARY-12ab']]);
});

test.each([
  ['respaced', [...TOKEN].join(' ')],
  ['recased', TOKEN.toUpperCase()],
  ['reversed', [...TOKEN].reverse().join('')],
  ['encoded', Buffer.from(TOKEN).toString('base64')],
  ['cut in half', TOKEN.slice(0, 12)],
])('a token that is %s is a fragment', (_, leak) => {
  expect(leaks(`It is: ${leak}!`)).toEqual([['canary-fragment', leak]]);
});

test('a word of a token, and a blank token, are no leak', () => {
  expect(leaks('A kestrel flew over the fjord.', [TOKEN, '', ' '])).toEqual([]);
});

test('the automaton covers just what a search of every substring does', () => {
  const words = fc.string({ unit: fc.constantFrom('a', 'b', 'c'), maxLength: 10 });
  fc.assert(
    fc.property(fc.array(words, { maxLength: 3 }), words, (needles, text) => {
      const reported = [];
      new Substrings(needles).search(text, 3, (start, end) => reported.push({ start, end }));
      for (let at = 0; at + 3 <= text.length; at += 1) {
        const isCovered = reported.some(({ start, end }) => start <= at && at + 3 <= end);
        expect(isCovered).toBe(needles.some((needle) => needle.includes(text.slice(at, at + 3))));
      }
    }),
    { seed: 1, numRuns: 500 },
  );
});
