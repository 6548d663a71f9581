import fc from 'fast-check';
import { ChatStream } from './stream';

/** Puts text in capitals, and holds back the word that is being written. */
const guard = {
  open() {
    let [taken, isEnded] = [0, false];
    const channel = {
      text: '',
      push: (piece) => (channel.text += piece),
      end: () => (isEnded = true),
      take: () =>
        channel.text
          .slice(taken, (taken = Math.max(taken, isEnded ? Infinity : channel.text.lastIndexOf(' ') + 1)))
          .toUpperCase(),
    };
    return channel;
  },
};

/** Serves each request with no edit. */
function run(steps) {
  let step = steps.next();
  while (!step.done) step = steps.next([]);
  return step.value;
}

const chunk = (delta, index = 0, finish_reason = null) => ({ id: 'c', choices: [{ index, delta, finish_reason }] });
const callDelta = (index, id, args) => ({ tool_calls: [{ index, id, function: { arguments: args } }] });

/** Each batch is one read. */
async function relayed(batches, holdsToolCalls = false) {
  const stream = new ChatStream(guard, { contentIsJson: false, holdsToolCalls });
  const chunks = [];
  for (const batch of batches) {
    for (const each of batch) stream.accept(structuredClone(each));
    chunks.push(...run(stream.drain()));
  }
  const { chunks: last, heldCalls } = run(stream.finish());
  return { early: chunks, choices: [...chunks, ...last].flatMap(({ choices }) => choices), heldCalls };
}

describe('a chat stream', () => {
  it("keeps each choice's texts apart and in order, and ends each after its text, however they interleave", async () => {
    const piece = fc.record({
      index: fc.nat(1),
      field: fc.constantFrom('content', 'reasoning_content', 'refusal'),
      text: fc.stringMatching(/^[ab ]{0,4}$/),
    });
    await fc.assert(
      fc.asyncProperty(fc.array(fc.array(piece, { maxLength: 4 })), async (reads) => {
        const batches = reads.map((read) => read.map(({ index, field, text }) => chunk({ [field]: text }, index)));
        const { choices } = await relayed([...batches, [chunk({}, 0, 'stop'), chunk({}, 1, 'length')]]);
        for (const { index, field } of reads.flat()) {
          const sent = reads.flat().filter((each) => each.index === index && each.field === field);
          const got = choices.filter((each) => each.index === index).map(({ delta }) => delta[field] ?? '');
          expect(got.join('')).toBe(sent.map(({ text }) => text.toUpperCase()).join(''));
        }
        expect(choices.slice(-2).map(({ finish_reason }) => finish_reason)).toEqual(['stop', 'length']);
      }),
    );
  });

  it.each([
    ['their own indexes', 0, 1],
    ['one index', 0, 0],
    ['no index', undefined, undefined],
  ])('keeps the arguments of two calls apart when they have %s', async (_, first, second) => {
    const chunks = [chunk(callDelta(first, 'a', '{"x":1}')), chunk(callDelta(second, 'b', '{"y":2}'))];
    for (const batches of [[chunks], chunks.map((each) => [each])]) {
      const parts = (await relayed(batches)).choices.flatMap(({ delta }) => delta.tool_calls);
      expect(parts.map(({ id, function: call }) => (id ?? '') + call.arguments).join('')).toBe('a{"X":1}b{"Y":2}');
    }
  });

  it('takes an unfinished call for one text, though each piece has a new id', async () => {
    const { choices } = await relayed([[chunk(callDelta(0, 'a', '{"x'))], [chunk(callDelta(0, 'b', 'y":1}'))]]);
    expect(choices.at(-1).delta.tool_calls[0].function.arguments).toBe('{"XY":1}');
  });

  it('holds whole tool calls to the end when they are to be judged', async () => {
    const batches = [[chunk(callDelta(0, 'a', '{"x"'))], [chunk(callDelta(0, undefined, ':1}'))]];
    expect(await relayed(batches, true)).toMatchObject({ early: [], heldCalls: [{ args: '{"x":1}' }] });
  });

  it('gathers a signed block, and leaves a signature as it is', async () => {
    const part = (fields) => chunk({ reasoning_details: [{ type: 'reasoning.text', index: 0, ...fields }] });
    const { choices } = await relayed([
      [part({ text: 'one ' }), part({ text: 'two' })],
      [part({ signature: 'sig' }), chunk({ thought_signature: 'opaque' })],
    ]);
    expect(choices.map(({ delta }) => delta)).toMatchObject([
      { thought_signature: 'opaque' },
      { reasoning_details: [{ text: 'one two', signature: 'sig' }] },
    ]);
  });
});
