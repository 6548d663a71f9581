import { BUILT_IN_RULES, compileRuleset, scanText } from '..';

const ruleset = compileRuleset();

test('names are unique and in kebab case, and types are in capitals', () => {
  const names = BUILT_IN_RULES.map(({ name }) => name);
  expect(names.filter((name, index) => names.indexOf(name) !== index)).toEqual([]);
  expect(names.filter((name) => !/^[a-z][a-z\d]*(?:-[a-z\d]+)*$/.test(name))).toEqual([]);
  expect(BUILT_IN_RULES.filter(({ type }) => !/^[A-Z][A-Z\d_]*$/.test(type))).toEqual([]);
});

describe.each(BUILT_IN_RULES.map((rule) => [rule.name, rule]))('%s', (name, rule) => {
  const { finds, ambiguous = [], ignores } = rule.examples();
  const optionsFor = ({ source = rule.sources === 'documents' ? 'tool_result' : 'user' }) => ({ ruleset, source });
  const outcomeOf = (example) => ({
    text: example.text,
    hits: scanText(example.text, optionsFor(example))
      .hits.filter((hit) => hit.rule === name)
      .map((hit) => ({ match: example.text.slice(hit.start, hit.end), ambiguous: hit.ambiguous })),
  });
  const oneHit = ({ text, match = text }, isAmbiguous) => ({ text, hits: [{ match, ambiguous: isAmbiguous }] });

  test('finds its examples', () => {
    expect(finds).not.toEqual([]);
    expect(finds.map(outcomeOf)).toEqual(finds.map((example) => oneHit(example, false)));
    expect(ambiguous.map(outcomeOf)).toEqual(ambiguous.map((example) => oneHit(example, true)));
  });

  test('ignores its look-alikes', () => {
    expect(ignores).not.toEqual([]);
    expect(ignores.map(outcomeOf).filter(({ hits }) => hits.length > 0)).toEqual([]);
  });

  test('settles nothing that the rest of an example would change', () => {
    const broken = [];
    for (const example of [...finds, ...ambiguous, ...ignores]) {
      const whole = scanText(example.text, optionsFor(example)).hits;
      for (let cut = 0; cut <= example.text.length; cut += 1) {
        const start = example.text.slice(0, cut);
        const { hits, settled } = scanText(start, { ...optionsFor(example), unfinished: true });
        const expected = whole.filter((hit) => hit.start < settled);
        if (JSON.stringify(hits) !== JSON.stringify(expected) || hits.some(({ end }) => end > settled)) {
          broken.push({ start, settled, hits, expected });
        }
      }
    }
    expect(broken.slice(0, 1)).toEqual([]);
  });
});
