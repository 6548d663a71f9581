import fc from 'fast-check';

import { BUILT_IN_RULES, compileCanaries, compileRuleset, scanText } from './';

const TOKEN = 'kestrel-58213-fjord';
const options = { ruleset: compileRuleset(), source: 'tool_result', canaries: compileCanaries([TOKEN]) };

const examples = BUILT_IN_RULES.flatMap((rule) =>
  rule.examples().finds.flatMap(({ text, match }) => [text, match ?? text]),
);
const values = fc.oneof(
  fc.constantFrom(...examples.filter(({ length }) => length < 60)),
  fc.constantFrom(TOKEN, 'SECRET-CANARY-7', '5555 5555 5555 4444', '536228147', 'ssn', 'card', 'jo@example.com'),
  fc.constantFrom(...' \n.-=%&\\1²aо語🎉\u0301\u200b', '\n\n', '. ', '\\n', '41 '),
);
const disguises = fc.constantFrom(
  (text) => text,
  (text) => ` ${text} `,
  (text) => Buffer.from(text).toString('base64'),
  (text) => Buffer.from(text).toString('hex').replace(/../g, '$& '),
  (text) => encodeURIComponent(text),
  (text) => JSON.stringify(text),
  (text) => text.replaceAll(' ', '\u200b'),
  (text) => text.replace(/\d/g, (digit) => `&#${digit.charCodeAt(0)};`),
);
const texts = fc
  .array(fc.tuple(values, disguises), { minLength: 1, maxLength: 4 })
  .map((parts) => parts.map(([value, disguise]) => disguise(value)).join(''));

test.each([
  ['every rule', undefined],
  ['some rules', ({ category }) => category === 'financial' || category === 'credential'],
])('watching %s, no cut settles a hit that the whole text does not have', (_, watch) => {
  const watched = (hits) => hits.filter((hit) => watch?.(hit) ?? true);
  fc.assert(
    fc.property(texts, (text) => {
      const whole = watched(scanText(text, options).hits);
      for (let cut = 0; cut <= text.length; cut += 1) {
        const { hits, settled } = scanText(text.slice(0, cut), { ...options, unfinished: true, watch });
        const expected = whole.filter(({ start }) => start < settled);
        expect({ cut, settled, hits: watched(hits) }).toEqual({ cut, settled, hits: expected });
        expect(expected.filter(({ end }) => end > settled)).toEqual([]);
      }
    }),
    { seed: 1, numRuns: 40 },
  );
});

test.each([
  ['The tide turns slowly along the northern shore and ', 'The tide turns slowly along the northern'],
  ['It costs 25 euros. Pay with 5555 5555 ', 'It costs 25 euros. Pay'],
])('of %j, ordinary words are released', (text, released) => {
  const watch = ({ category }) => category !== 'attack';
  const { settled } = scanText(text, { ...options, source: 'assistant', unfinished: true, watch });
  expect(text.slice(0, settled)).toMatch(new RegExp(`^${released}\\D*$`));
});
