import fc from 'fast-check';

import { snakeCase } from './key-words';
import { rewrite } from './rewrite';
import { scalarsOf } from './scalars';

const awkward = fc.string({
  unit: fc.constantFrom('"', '\\', '{', '}', '[', ']', ':', ',', 'a', '\n', '😀', '\ud800'),
});
const value = fc.oneof(fc.jsonValue({ maxDepth: 3 }), fc.dictionary(awkward, fc.array(awkward)));
const indent = fc.constantFrom(0, 2);

describe('scalarsOf', () => {
  const walk = (node, key) => {
    if (Array.isArray(node)) return node.flatMap((item) => walk(item, key));
    if (node === null || typeof node === 'boolean') return [];
    if (typeof node !== 'object') return [[typeof node, String(node), key]];
    return Object.entries(node).flatMap(([name, inner]) => [['key', name, name], ...walk(inner, name)]);
  };

  test('reads every scalar with the key that it belongs to', () => {
    fc.assert(
      fc.property(value, indent, (document, spaces) => {
        const json = JSON.stringify(document, null, spaces);
        expect(scalarsOf(json).map(({ kind, text, member }) => [kind, text, member?.key])).toEqual(
          walk(JSON.parse(json)),
        );
      }),
    );
  });

  test('is not limited by the stack', () => {
    expect(scalarsOf(`${'['.repeat(50_000)}7${']'.repeat(50_000)}`)).toMatchObject([{ text: '7' }]);
  });
});

describe('rewrite', () => {
  const rewriteAll = (json, isChosen, text) => {
    const scalars = scalarsOf(json);
    return rewrite(json, scalars, new Map(scalars.filter(isChosen).map((scalar) => [scalar, text])));
  };

  test('changes the chosen values and nothing else', () => {
    fc.assert(
      fc.property(value, awkward, indent, (document, text, spaces) => {
        const replaced = JSON.stringify(document, (_key, each) => (typeof each === 'string' ? text : each), spaces);
        expect(rewriteAll(JSON.stringify(document, null, spaces), ({ kind }) => kind === 'string', text)).toBe(
          replaced,
        );
      }),
    );
  });

  test('keeps rewritten keys apart within each object', () => {
    const json = rewriteAll('[{"a1":1,"x (2)":2,"a2":3,"a3":4},{"a4":5}]', ({ text }) => text.startsWith('a'), 'x');
    expect(json).toBe('[{"x":1,"x (2)":2,"x (3)":3,"x (4)":4},{"x":5}]');
  });
});

test.each([
  ['callbackURLs2', 'callback_urls'],
  ['X-File-Path', 'x_file_path'],
  ['HTTPProxy', 'http_proxy'],
])('the key %s reads as %s', (key, words) => expect(snakeCase(key)).toBe(words));
