import fc from 'fast-check';
import RE2 from 're2';
import { Pattern } from './pattern';
import { PatternError } from './syntax';

const r = String.raw;
const AMPLE_MS = 60_000;
const found = (source, text) =>
  new Pattern(source).matches(text, AMPLE_MS).map(({ start, end }) => text.slice(start, end));

describe('a pattern', () => {
  // Each result is that of Python 3.11's `re.finditer`, less the empty matches.
  it.each([
    [r`(?P<dept>[A-Z]{2})-\d{3}`, 'HR-123 x-1', ['HR-123']],
    [r`(?i)école`, 'ÉCOLE', ['ÉCOLE']],
    [r`(?i)il`, 'İL ıl', ['İL', 'ıl']],
    [r`a(?i:b)c`, 'aBc ABC', ['aBc']],
    [r`(?i)a(?-i:b)`, 'Ab AB', ['Ab']],
    ['(?x) a \\  b  # why\n [ ]c', 'a b c', ['a b c']],
    [r`a(?#note)+`, 'aa', ['aa']],
    [r`(?s)a.b`, 'a\nb', ['a\nb']],
    [r`a.b`, 'a\nb a\rb a😀b', ['a\rb', 'a😀b']],
    [r`(?m)^\d$`, '1\n2\r\n3', ['1', '3']],
    [r`\d$`, '1\n2\n', ['2']],
    [r`\d\Z`, '1\n2\n', []],
    [r`\d$\n`, '1\n2\n', ['2\n']],
    [r`a{,2}b{2,}`, 'aaabb', ['aabb']],
    [r`a{x}|b{}`, 'a{x} b{}', ['a{x}', 'b{}']],
    [r`[]a-]+`, 'x]a-', [']a-']],
    [r`[^\W\d]+`, 'né3_', ['né', '_']],
    [r`(?a)\w+`, 'né3', ['n', '3']],
    [r`\x41\101\u00e9\U0001F600[\b]`, 'AAé😀\b', ['AAé😀\b']],
    [r`\d*`, 'é1😀22', ['1', '22']],
    [r`<.+?>`, '<a><b>', ['<a>', '<b>']],
    [r`a++a|(?>b+)b`, 'aaa bbb', []],
    [r`(?<!\d)\d{2}(?!\d)`, '123 45', ['45']],
    [r`(?P<q>['"])\w(?P=q)`, `'a" "b"`, ['"b"']],
    [r`(?i)([a-z]+) \1`, 'the The', ['the The']],
    [r`\b(\w+) \1\b`, 'café café', ['café café']],
    [r`\bété\b`, 'un été, répété', ['été']],
    [r`(?:^|\b)été(?:\b|_)`, 'un été chaud', ['été']],
    [r`(?:ab){1200}`, 'ab'.repeat(1200), ['ab'.repeat(1200)]],
  ])('reads %s as Python does', (source, text, matches) => {
    expect(found(source, text)).toEqual(matches);
  });

  it('finds an ASCII value between letters of another script, unlike Python', () => {
    expect(found(r`\bEMP-\d{3}\b`, '工号EMP-123是 xEMP-456')).toEqual(['EMP-123']);
  });

  it.each([
    ['(a', 'missing ), unterminated subpattern at position 0'],
    ['a)', 'unbalanced parenthesis at position 1'],
    ['[a', 'unterminated character set'],
    ['[z-a]', 'bad character range'],
    ['*a', 'nothing to repeat'],
    ['a**', 'nothing to repeat'],
    ['a{3,2}', 'min repeat greater'],
    ['a{999999}', 'too large'],
    [r`\p{L}`, r`bad escape \p`],
    ['a\\', 'bad escape'],
    [r`(a\1)`, 'still open'],
    ['(?P<a>x)(?P<a>y)', 'a second group named a'],
    ['a(?i)', 'global flags not at the start'],
    ['(a)(?(1)b)', 'conditional groups'],
    ['('.repeat(200), 'nested too deeply'],
    [r`\w`.repeat(500), 'too large'],
  ])('refuses case %#, and says why', (source, problem) => {
    expect(() => new Pattern(source)).toThrow(problem);
  });

  it('is either refused or runs, whatever is typed', () => {
    const unit = fc.constantFrom(...'()[]{}*+?|\\^$.-,:=!<>P#ab1 ix', '(?');
    fc.assert(
      fc.property(fc.string({ unit, maxLength: 8 }), (source) => {
        try {
          return Array.isArray(new Pattern(source).matches('ab1 {a}', AMPLE_MS));
        } catch (error) {
          return error instanceof PatternError;
        }
      }),
      { numRuns: 1000 },
    );
  });

  it.each([
    [r`(a+)+$`, false],
    [r`\w+@corp`, false],
    [r`a(?=b)`, true],
    [r`(a)\1`, true],
  ])('says whether %s backtracks', (source, backtracks) => {
    expect(new Pattern(source).backtracks).toBe(backtracks);
  });

  it('gives up on a search that runs away, and works afterwards', () => {
    const pattern = new Pattern(r`(a+)+(?=b)`);
    expect(pattern.matches('a'.repeat(60), 20)).toBeUndefined();
    expect(pattern.matches('aab', AMPLE_MS)).toEqual([{ start: 0, end: 2 }]);
  });

  it('counts a search that ended late as a time-out, though it found nothing', () => {
    expect(new Pattern('x').matches('abc', -1)).toBeUndefined();
  });

  it.each([
    [r`\bEMP-\d{6}\b`, 16_000, true],
    [r`[ab]*a[ab]{900}c`, 100, true],
    [r`[ab]*a[ab]{900}c`, 16_000, false],
    [r`\w{1,60}`, 10, false],
    [r`a(?=b)`, 10, false],
  ])('says whether %s is quick on %d characters', (source, length, isQuick) => {
    expect(new Pattern(source).isQuickOn(length)).toBe(isQuick);
  });
});

describe('any pattern', () => {
  const text = fc.string({ unit: fc.constantFrom(...'aabB1 \né😀'), maxLength: 12 });
  const character = fc.constantFrom('a', 'b', 'B', 'é', ' ', '.', r`\d`, r`\s`, r`\S`, '[ab]', '[^a]');
  const count = fc.constantFrom('', '', '+', '{2}', '{1,2}', '+?');
  const joined = (...parts) => fc.tuple(...parts).map((each) => each.join(''));
  const run = fc.array(joined(character, count), { minLength: 1, maxLength: 2 }).map((items) => items.join(''));
  const group = fc.tuple(run, run, count).map(([a, b, times]) => `(${a}|${b})${times}`);
  const flags = fc.constantFrom('', '(?i)', '(?m)', '(?s)');
  const plain = joined(flags, fc.constantFrom('', '^'), group, fc.constantFrom('', 'a*', 'b?'));
  const any = joined(
    plain,
    fc.constantFrom('', '$', r`\b`, r`\B`, r`\1`, r`(?i:\1)`, '(?!a)', '(?<=a)', '(?=b)', 'a++'),
  );

  it('gives the same matches on both engines', () => {
    fc.assert(
      fc.property(plain, text, (source, sample) => {
        expect(found(`${source}(?=)`, sample)).toEqual(found(source, sample));
      }),
      { numRuns: 500 },
    );
  });

  it('has a gate that hides no match', () => {
    fc.assert(
      fc.property(any, text, (source, sample) => {
        fc.pre(found(source, sample).length > 0);
        expect(new RE2(new Pattern(source).gateSource, 'u').test(sample)).toBe(true);
      }),
      { numRuns: 300, examples: [[r`(a)(?i:\1)`, 'AA']] },
    );
  });

  it('changes no match that starts in the settled part of an unfinished text', () => {
    fc.assert(
      fc.property(any, text, text, (source, start, more) => {
        const pattern = new Pattern(source);
        const settled = (sample) =>
          pattern.matches(sample, AMPLE_MS).filter((span) => span.start < pattern.unfinishedFrom(start));
        expect(settled(start + more)).toEqual(settled(start));
      }),
      { numRuns: 500 },
    );
  });
});
