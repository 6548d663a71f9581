import fc from 'fast-check';
import { LiteralIndex } from './literals';
import { Pattern } from './pattern';

const r = String.raw;

it.each([
  [r`\bEMP-[0-9]{6}\b`, ['emp-']],
  [r`(?i)Project\s+(?P<name>kiss)`, ['project', 'kiss']],
  [r`ab(cd)(?:xyz)+e`, ['abcd', 'xyz']],
  [r`(?:abc)?(?:def|ghi)(?!jkl)[mn]op`, []],
  [r`café-noir`, ['caf', '-noir']],
])('%s must have %j', (source, literals) => {
  expect(new Pattern(source).literals).toEqual(literals);
});

it('picks every pattern that matches, in any case and with any look-alike that Python takes', () => {
  const word = fc.stringMatching(/^[kKsi-]{1,3}$/);
  const shapes = [(w) => w, (w) => w, (w) => `(${w})+`, (w) => `(?:${w})?`, (w) => `(?i:${w})`, (w) => `(?:${w}|s)`];
  const part = fc
    .tuple(
      word,
      fc.constantFrom(...shapes, (w) => `(?=${w})`),
    )
    .map(([w, shape]) => shape(w));
  const source = fc
    .tuple(fc.constantFrom('', '(?i)'), fc.array(part, { minLength: 1, maxLength: 3 }))
    .map(([flags, parts]) => flags + parts.join(''));
  const text = fc.string({
    unit: fc.constantFrom(...'kkKssSiiI-\u212a\u017f\u0130\u0131'),
    minLength: 30,
    maxLength: 80,
  });
  let [matched, dropped] = [0, 0];
  fc.assert(
    fc.property(fc.array(source, { minLength: 5 }), text, (sources, sample) => {
      const patterns = sources.map((each) => new Pattern(each)).filter(({ literals }) => literals.length > 0);
      const picked = new LiteralIndex(patterns.map((each) => [each, each.literals])).itemsIn(sample);
      const matching = patterns.filter((each) => each.matches(sample, 60_000).length > 0);
      expect(matching.filter((each) => !picked.includes(each))).toEqual([]);
      expect(new Set(picked).size).toBe(picked.length);
      matched += matching.length;
      dropped += patterns.length - picked.length;
    }),
  );
  expect(Math.min(matched, dropped)).toBeGreaterThan(0);
});
