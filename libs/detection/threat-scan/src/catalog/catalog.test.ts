import { scanContent, THREAT_PATTERNS } from '..';
import { CATALOG } from './';

test('there are 32 patterns: 20 high, 11 medium and 1 low', () => {
  expect(new Set(THREAT_PATTERNS.map(({ id }) => id)).size).toBe(32);
  const countOf = (severity) => THREAT_PATTERNS.filter((pattern) => pattern.severity === severity).length;
  expect(['high', 'medium', 'low'].map(countOf)).toEqual([20, 11, 1]);
});

test('no two signals share a name, by which their hits are told apart', () => {
  const criteria = CATALOG.flatMap((pattern) => pattern.criteria);
  const signals = new Set(
    criteria.flatMap(({ signals, near = [], awayFrom = [] }) => [...signals, ...near, ...awayFrom]),
  );
  const names = Array.from(signals, ({ name }) => name);
  expect(names.filter((name, index) => names.indexOf(name) !== index)).toEqual([]);
});

describe.each(CATALOG.map((pattern) => [pattern.id, pattern]))('%s', (id, pattern) => {
  const { attacks, innocent } = pattern.examples();
  const isFound = (example) => scanContent(...[example].flat()).findings.some(({ pattern_id }) => pattern_id === id);

  test('finds its attacks', () => {
    expect(attacks).not.toEqual([]);
    expect(attacks.filter((example) => !isFound(example))).toEqual([]);
  });

  test('passes their look-alikes', () => {
    expect(innocent).not.toEqual([]);
    expect(innocent.filter(isFound)).toEqual([]);
  });
});
