import { gather } from '@sallyport/proxy/formats';
import fc from 'fast-check';
import { fromAnthropicMessage } from './response';
import { AnthropicStream } from './stream';

const text = fc.string({ minLength: 1 });
const block = fc.oneof(
  fc.record({ type: fc.constant('text'), text }),
  fc.record({ type: fc.constant('thinking'), thinking: text, signature: text }),
  fc.record({ type: fc.constant('redacted_thinking'), data: text }),
  fc.record({ type: fc.constant('tool_use'), id: fc.uuid(), name: text, input: fc.dictionary(text, fc.integer()) }),
);

/** How the Messages API streams one block, with its text cut at `cut`. */
function eventsOf(block, index, cut) {
  const pieces = (type, field, whole) =>
    [whole.slice(0, cut), whole.slice(cut)].map((piece) => ({ type, [field]: piece }));
  const [start, deltas] = {
    text: () => [{ text: '' }, pieces('text_delta', 'text', block.text)],
    thinking: () => [
      { thinking: '', signature: '' },
      [
        ...pieces('thinking_delta', 'thinking', block.thinking),
        { type: 'signature_delta', signature: block.signature },
      ],
    ],
    redacted_thinking: () => [{}, []],
    tool_use: () => [
      { input: {} },
      pieces('input_json_delta', 'partial_json', JSON.stringify(block.input).replace(/^{}$/, '')),
    ],
  }[block.type]();
  return [
    { type: 'content_block_start', index, content_block: { ...block, ...start } },
    ...deltas.map((delta) => ({ type: 'content_block_delta', index, delta })),
    { type: 'content_block_stop', index },
  ];
}

describe("Anthropic's answer", () => {
  it.each([
    ['end_turn', 'stop'],
    ['stop_sequence', 'stop'],
    ['max_tokens', 'length'],
    ['model_context_window_exceeded', 'length'],
    ['tool_use', 'tool_calls'],
    ['refusal', 'content_filter'],
  ])('that stops with %s finishes with %s', (stop_reason, finish_reason) => {
    expect(fromAnthropicMessage({ content: [], stop_reason }).choices).toMatchObject([{ finish_reason }]);
  });

  it('counts cached input as part of the prompt, whole and streamed', () => {
    const input = { input_tokens: 1, cache_creation_input_tokens: 2, cache_read_input_tokens: 4 };
    const output = { output_tokens: 8, output_tokens_details: { thinking_tokens: 3 } };
    const stream = new AnthropicStream();
    stream.chunksOf({ type: 'message_start', message: { usage: { ...input, output_tokens: 1 } } });
    const end = { type: 'message_delta', delta: { stop_reason: 'end_turn' }, usage: { input_tokens: null, ...output } };
    for (const { usage } of [fromAnthropicMessage({ usage: { ...input, ...output } }), stream.chunksOf(end).at(-1)])
      expect(usage).toEqual({
        prompt_tokens: 7,
        completion_tokens: 8,
        total_tokens: 15,
        prompt_tokens_details: { cached_tokens: 4 },
        completion_tokens_details: { reasoning_tokens: 3 },
      });
  });

  it('is the same message whole and streamed', () => {
    fc.assert(
      fc.property(fc.array(block, { maxLength: 5 }), fc.nat(6), (content, cut) => {
        const stream = new AnthropicStream();
        const events = [
          { type: 'message_start' },
          { type: 'new_kind' },
          ...content.flatMap((each, at) => eventsOf(each, at, cut)),
        ];
        const deltas = events.flatMap((event) => stream.chunksOf(event)).map(({ choices }) => choices[0].delta);
        const message = {};
        for (const delta of deltas) gather(message, { ...delta, reasoning_content: null });
        const whole = fromAnthropicMessage({ content }).choices[0].message;
        expect(message.content).toBe(whole.content ?? '');
        expect(deltas.map((delta) => delta.reasoning_content ?? '').join('')).toBe(whole.reasoning_content ?? '');
        expect(message.thinking_blocks).toEqual(whole.thinking_blocks);
        expect(message.tool_calls).toEqual(whole.tool_calls?.map((call, index) => ({ index, ...call })));
      }),
    );
  });
});
