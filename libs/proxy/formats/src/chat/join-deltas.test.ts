import fc from 'fast-check';
import { joinDeltas } from './join-deltas';

const chunk = (content, choice = {}, top = {}) => ({
  object: 'chat.completion.chunk',
  choices: [{ index: 0, delta: { content }, finish_reason: null, logprobs: null, ...choice }],
  ...top,
});

it('joins a run of text, whatever padding the provider adds', () => {
  const run = ['a', 'b', 'c'].map((piece) => chunk(piece, {}, { obfuscation: piece }));
  expect(joinDeltas(run)).toEqual([chunk('abc', {}, { obfuscation: 'c' })]);
});

it.each([
  ['another choice', chunk('a', { index: 1 })],
  ['a role', chunk('a', { delta: { role: 'assistant', content: 'a' } })],
  ['a finish reason', chunk('a', { finish_reason: 'stop' })],
  ['a field of the choice', chunk('a', { note: 'text' })],
  ['a field of its own', chunk('a', {}, { note: 'text' })],
  ['usage', chunk('a', {}, { usage: { total_tokens: 1 } })],
])('keeps a chunk with %s', (_, first) => {
  expect(joinDeltas([structuredClone(first), chunk('b')])).toEqual([first, chunk('b')]);
});

it("keeps each choice's text, in order", () => {
  const piece = fc.tuple(fc.string(), fc.nat(1), fc.constantFrom(null, null, 'stop'));
  const textOf = (chunks, index) =>
    chunks.flatMap(({ choices: [choice] }) => (choice.index === index ? choice.delta.content : [])).join('');
  fc.assert(
    fc.property(fc.array(piece), (pieces) => {
      const make = () => pieces.map(([text, index, finish_reason]) => chunk(text, { index, finish_reason }));
      const joined = joinDeltas(make());
      for (const index of [0, 1]) expect(textOf(joined, index)).toBe(textOf(make(), index));
    }),
  );
});
