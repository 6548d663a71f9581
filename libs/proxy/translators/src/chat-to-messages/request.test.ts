import type { MessageCreateParams } from '@anthropic-ai/sdk/resources/messages';
import { parseExact, stringifyExact } from '@sallyport/platform/json';
import fc from 'fast-check';
import { toAnthropicRequest } from './request';

const HI = [{ role: 'user', content: 'Hi' }];
const TOOLS = [{ type: 'function', function: { name: 'f' } }];
const sent = (fields, extra?) =>
  JSON.parse(stringifyExact(toAnthropicRequest({ model: 'm', messages: HI, ...fields }, extra)));
const withParts = (...content) => ({ messages: [{ role: 'user', content }] });
const file = (type) => ({ type: 'file', file: { filename: 'a', file_data: `data:${type};base64,SGk=` } });
const call = (id, args) => ({ id, type: 'function', function: { name: 'f', arguments: args } });

describe('a request for Anthropic', () => {
  it('has the whole conversation in its shape', () => {
    const thinking = { type: 'thinking', thinking: 'Hm.', signature: 's' } as const;
    const messages = [
      { role: 'system', content: 'Be brief.' },
      { role: 'developer', content: [{ type: 'text', text: 'Be kind.' }] },
      ...withParts(
        { type: 'image_url', image_url: { url: 'data:image/png;base64,AAAA', detail: 'low' } },
        { type: 'image_url', image_url: { url: 'https://x.test/a.png' } },
        file('application/pdf'),
        file('text/csv'),
      ).messages,
      {
        role: 'assistant',
        content: '',
        thinking_blocks: [thinking],
        tool_calls: [call('a.1', '{"x":1}'), call('b', '')],
      },
      { role: 'tool', tool_call_id: 'a.1', content: 'one' },
      { role: 'tool', tool_call_id: 'b', content: [{ type: 'text', text: 'two' }] },
      ...HI,
    ];
    expect(sent({ messages, tools: TOOLS, stop: 'END', user: 'u', seed: 1 })).toEqual({
      model: 'm',
      max_tokens: 4096,
      system: [
        { type: 'text', text: 'Be brief.' },
        { type: 'text', text: 'Be kind.' },
      ],
      messages: [
        {
          role: 'user',
          content: [
            { type: 'image', source: { type: 'base64', media_type: 'image/png', data: 'AAAA' } },
            { type: 'image', source: { type: 'url', url: 'https://x.test/a.png' } },
            { type: 'document', title: 'a', source: { type: 'base64', media_type: 'application/pdf', data: 'SGk=' } },
            { type: 'document', title: 'a', source: { type: 'text', media_type: 'text/plain', data: 'Hi' } },
          ],
        },
        {
          role: 'assistant',
          content: [
            thinking,
            { type: 'tool_use', id: 'a_1', name: 'f', input: { x: 1 } },
            { type: 'tool_use', id: 'b', name: 'f', input: {} },
          ],
        },
        {
          role: 'user',
          content: [
            { type: 'tool_result', tool_use_id: 'a_1', content: 'one' },
            { type: 'tool_result', tool_use_id: 'b', content: [{ type: 'text', text: 'two' }] },
            { type: 'text', text: 'Hi' },
          ],
        },
      ],
      tools: [{ name: 'f', input_schema: { type: 'object' } }],
      stop_sequences: ['END'],
      metadata: { user_id: 'u' },
    } satisfies MessageCreateParams);
  });

  it.each([
    [{ tool_choice: 'required' }, { tool_choice: { type: 'any' } }],
    [{ tool_choice: { type: 'function', function: { name: 'f' } } }, { tool_choice: { type: 'tool', name: 'f' } }],
    [{ parallel_tool_calls: false }, { tool_choice: { type: 'auto', disable_parallel_tool_use: true } }],
    [
      { temperature: 1.6, max_completion_tokens: 9 },
      { temperature: 1, max_tokens: 9 },
    ],
    [{ temperature: 0 }, { temperature: 0 }],
    [parseExact('{"temperature":0.69999999999999996}'), { temperature: 0.7 }],
    [{ reasoning_effort: 'minimal' }, { output_config: { effort: 'low' } }],
    [
      { response_format: { type: 'json_schema', json_schema: { schema: { type: 'object' } } } },
      { output_config: { format: { type: 'json_schema', schema: { type: 'object' } } } },
    ],
    [{ thinking: { type: 'adaptive' } }, { thinking: { type: 'adaptive' } }],
  ])('translates its settings (%#)', (fields, expected) => {
    expect(sent({ tools: TOOLS, ...fields }, ['thinking'])).toMatchObject(expected);
  });

  it.each([
    [{ n: 2 }, 'n above 1'],
    [{ functions: [{}] }, 'functions'],
    [{ tools: [{ type: 'custom' }] }, 'tools[0]'],
    [{ tools: TOOLS, tool_choice: { type: 'allowed_tools' } }, 'tool_choice'],
    [withParts({ type: 'input_audio' }), 'messages[0].content[0]'],
    [withParts(file('application/zip')), 'neither PDF nor text'],
    [{ messages: [{ role: 'assistant', tool_calls: [call('a', '{"x"')] }] }, 'messages[0].tool_calls[0]'],
  ])('refuses what it cannot carry (%#)', (fields, cause) => expect(() => sent(fields)).toThrow(cause));

  it('keeps long numbers in arguments, and makes an id of one', () => {
    const digits = '12345678901234567890';
    const messages = [{ role: 'assistant', tool_calls: [call(parseExact(digits), `{"n":${digits}}`)] }];
    expect(stringifyExact(toAnthropicRequest({ messages }))).toMatch(
      new RegExp(`"id":"\\d+","name":"f","input":{"n":${digits}}`),
    );
  });

  it('alternates its turns and has no empty one, whatever the order of the messages', () => {
    const message = fc.record({
      role: fc.constantFrom('system', 'user', 'assistant'),
      content: fc.constantFrom('a', 'b', '', ' ', null),
    });
    fc.assert(
      fc.property(fc.array(message), (messages) => {
        const turns = sent({ messages }).messages;
        expect(turns.filter(({ role, content }, at) => role === turns[at + 1]?.role || !content.length)).toEqual([]);
        expect(turns.flatMap(({ role, content }) => content.map(({ text }) => ({ role, content: text })))).toEqual(
          messages.filter(({ role, content }) => role !== 'system' && content?.trim()),
        );
      }),
    );
  });
});
