import fc from 'fast-check';
import { isBlankKeyword, Keywords } from './keywords';

function found(keywords, text, wholeWord = false) {
  const places = new Keywords(keywords.map((keyword) => ({ keyword, wholeWord }))).find(text);
  return Object.fromEntries([...places].map(([{ keyword }, { start, end }]) => [keyword, text.slice(start, end)]));
}

describe('keywords', () => {
  it.each([
    ['in any case', 'Straße ΟΔΟΣ', 'die STRAßE οδος', 'STRAßE οδος'],
    ['across any white space', 'do not share', 'Do\r\n  not\tshare', 'Do\r\n  not\tshare'],
    ['inside a word', 'cat', 'concatenate', 'cat'],
    ['given in full-width letters', 'ｆａｌｃｏｎ', 'a falcon', 'falcon'],
    ['with characters that a pattern would read', 'c++ (v2)', 'C++ (V2)', 'C++ (V2)'],
    ['beyond the first plane', '🦅 x', 'a 🦅 x', '🦅 x'],
  ])('are found %s', (_, keyword, text, match) => {
    expect(found([keyword], text)).toEqual({ [keyword]: match });
  });

  it.each([
    ['cat', 'concatenate cats', false],
    ['cat', 'concatenate the cat.', true],
    ['caf', 'café', false],
    ['机密', '这是机密文件', true],
    ['cat', '我的cat很好', true],
  ])('asks for %s as a whole word in %s', (keyword, text, isFound) => {
    expect(keyword in found([keyword], text, true)).toBe(isFound);
  });

  it('finds the first place of each, as a search for one at a time does', () => {
    const word = fc.stringMatching(/^[abé]{1,3}( [abé]{1,2})?$/);
    const text = fc.string({ unit: fc.constantFrom(...'aAbéÉ \n'), maxLength: 30 });
    fc.assert(
      fc.property(fc.array(word, { maxLength: 12 }), text, fc.boolean(), (words, sample, wholeWord) => {
        const entries = words.map((keyword) => ({ keyword, wholeWord }));
        const places = new Keywords(entries).find(sample);
        for (const entry of entries) {
          const source = entry.keyword.replace(' ', '\\s+');
          const match = new RegExp(wholeWord ? `(?<!\\p{L})${source}(?!\\p{L})` : source, 'iu').exec(sample);
          expect(places.get(entry)).toEqual(
            match ? { start: match.index, end: match.index + match[0].length } : undefined,
          );
        }
      }),
      { numRuns: 500 },
    );
  });

  it('agrees with `includes` when there are more nodes than dense rows', () => {
    const words = fc.sample(fc.stringMatching(/^[a-d]{5,9}$/), 3000);
    const [text] = fc.sample(fc.string({ unit: fc.constantFrom(...'abcd'), minLength: 2000, maxLength: 2000 }), 1);
    const expected = new Set(words.filter((word) => text.includes(word)));
    expect(expected.size).toBeGreaterThan(100);
    expect(new Set(Object.keys(found(words, text)))).toEqual(expected);
  });

  it('knows a keyword with nothing to see', () => {
    expect([' \u200b\u00a0', 'a'].map(isBlankKeyword)).toEqual([true, false]);
  });
});
