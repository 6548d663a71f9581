import fc from 'fast-check';
import RE2 from 're2';

import { BUILT_IN_RULES } from '..';
import { gateFor } from './gate';
import { gateSourceOf, layoutSourceOf } from './gate-source';

const entries = Array.from({ length: 120 }, (_, number) => [number, `<${number}>`]);
const text = Buffer.from('<3> and <119>');
const fail = () => {
  throw new Error('out of memory');
};

test('a gate picks the items whose patterns match, over several sets', () => {
  expect(gateFor(entries)(text)).toEqual([3, 119]);
});

test('a set that is too large to compile is split', () => {
  const compile = (sources) => (sources.length > 4 ? fail() : new RE2.Set(sources, 'u'));
  expect(gateFor(entries, compile)(text)).toEqual([3, 119]);
});

test.each([
  ['compile', fail],
  ['match', () => ({ match: fail })],
])('a gate that cannot %s lets everything through', (_, compile) => {
  expect(gateFor(entries, compile)(text)).toHaveLength(entries.length);
});

test('a simplified pattern matches whatever its rule does', () => {
  const simplified = BUILT_IN_RULES.filter(({ category }) => category !== 'attack').flatMap(
    ({ pattern, standsAlone }) => [
      [pattern, gateSourceOf(pattern)],
      ...(standsAlone ? [[standsAlone, layoutSourceOf(standsAlone)]] : []),
    ],
  );
  const missed = simplified.flatMap(([pattern, source]) => {
    // The generator knows no flags, word edges, names or lazy repeats.
    const plain = pattern.source
      .replace(/\\b/g, '')
      .replace(/\(\?<\w+>/g, '(')
      .replace(/([*+}])\?/g, '$1');
    const [rule, gate] = [new RE2(pattern), new RE2(source, 'u')];
    return fc
      .sample(fc.stringMatching(new RegExp(`^(?:${plain})$`)), { seed: 1, numRuns: 20 })
      .filter((match) => rule.test(match) && !gate.test(match));
  });
  expect(missed).toEqual([]);
});
