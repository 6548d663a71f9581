import fc from 'fast-check';
import { htmlText } from './html';

describe('htmlText', () => {
  it.each([
    ['joins what inline tags split', '12<b>34</b><span>56</span>', '123456'],
    ['keeps blocks, lines and cells apart', '<p>a</p><p>b<br>c</p><table><tr><td>1<td>2</table>', 'a\n\nb\nc\n\n1 | 2'],
    ['decodes entities once', '&lt;b&gt; &amp;amp; &#52;', '<b> &amp; 4'],
    ['reads scripts and styles', '<script>if (a<b) c()</script><style>p{}</style>', 'if (a<b) c()\n\np{}'],
    ['puts comments and attributes last', 'a<!-- x -->b<img alt="y">', 'ab\n\n<!-- x -->\n\n<img alt="y">'],
    ['takes a stray bracket as text', '1 < 2', '1 < 2'],
  ])('%s', (_, html, text) => {
    expect(htmlText(html)).toBe(text);
  });

  it('loses no word, however the markup around it is broken', () => {
    const unit = fc.constantFrom(
      '<',
      '>',
      '</',
      '<p>',
      '<a ',
      '="',
      '"',
      '<!--',
      '-->',
      '<![CDATA[',
      '<?',
      '<script>',
      '</script>',
      '<title>',
      ' ',
    );
    fc.assert(
      fc.property(fc.string({ unit }), fc.string({ unit }), (before, after) => {
        expect(htmlText(`${before}watchword${after}`)).toContain('watchword');
      }),
      { numRuns: 1000 },
    );
  });

  it('reads very deep nesting', () => {
    expect(htmlText(`${'<div>'.repeat(100_000)}x`)).toBe('x');
  });
});
