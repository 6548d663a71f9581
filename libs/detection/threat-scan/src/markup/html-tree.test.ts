import fc from 'fast-check';
import { parseFragment } from 'parse5';

import { parseHtml } from './html-tree';

const pathOf = (element) => (element ? `${pathOf(element.parent)}/${element.name}` : '');

/** The path of the element around each character of text. */
function ours(html) {
  return parseHtml(html).texts.flatMap(({ start, end, parent }) => Array(end - start).fill(pathOf(parent)));
}

function inBrowser({ childNodes = [] }, path = '') {
  return childNodes.flatMap((node) =>
    node.nodeName === '#text' ? Array(node.value.length).fill(path) : inBrowser(node, `${path}/${node.nodeName}`),
  );
}

test('puts text where a browser does, with tags left open or closed twice', () => {
  const piece = fc.constantFrom(
    '<div>',
    '</div>',
    '<DIV/>',
    '<section a=">">',
    '</section>',
    '<img>',
    '<br/>',
    '<!-- <div> -->',
    'x',
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 30 }), (pieces) => {
      const html = pieces.join('');
      expect(ours(html)).toEqual(inBrowser(parseFragment(html)));
    }),
  );
});

test('a paragraph ends at the next one', () => {
  expect(ours('<p>a<p>b')).toEqual(['/p', '/p']);
});
