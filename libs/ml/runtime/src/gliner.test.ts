/** @jest-environment ./tests/support/native-environment.mjs */
import { join } from 'node:path';
import references from '../fixtures/tiny-gliner.json';
import { Gliner } from './gliner';
import { loadNetwork } from './network';
import { overlapping } from './tokenizer';

const { labels, maxWidth, threshold, cases } = references;
const files = { weights: 'tiny-gliner.onnx', tokenizer: 'tiny-gliner-tokenizer.json' };
const load = (maxTokens) => loadNetwork({ ...files, maxTokens }, (name) => join(__dirname, '../fixtures', name));

it.each(cases)('finds what the Python library finds in "$text"', async ({ text, entities }) => {
  const marks = await new Gliner(await load(256), maxWidth).find(text, labels, threshold);
  expect(marks.map(({ start, end, label, score }) => [text.slice(start, end), label, score])).toEqual(
    entities.map((entity) => [entity.text, entity.label, expect.closeTo(entity.score, 3)]),
  );
});

it('reads every word of a text that is longer than the model', async () => {
  const text = 'word '.repeat(300).trim();
  const marks = await new Gliner(await load(200), maxWidth).find(text, labels, 0);
  expect(marks.map(({ start, end }) => text.slice(start, end)).join(' ')).toBe(text);
});

it('cuts a list into pieces that overlap and leave nothing out', () => {
  for (let length = 0; length < 60; length += 1) {
    const items = Array.from({ length }, (_, at) => at);
    const pieces = overlapping(items, 16);
    expect([...new Set(pieces.flat())]).toEqual(items);
    pieces.slice(1).forEach((piece, at) => expect(pieces[at].slice(-2)).toEqual(piece.slice(0, 2)));
  }
});
