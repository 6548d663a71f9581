import { applyFieldEdits, CHAT, MESSAGES, RESPONSES } from '@sallyport/proxy/formats';
import { requestEdits, responseEdits } from './edit-fields';
import { PlaceholderMap } from './placeholder-map';
import { runSteps } from './run-steps';
import { StreamGuard } from './stream-guard';

/** Each text that starts with `@` names the source that it must be read as. `#` must not be read at all. */
function expectSources({ fields }, request) {
  const marked = fields.flatMap(({ text, source }) =>
    /[@#]/.test(text) ? [[/[@#]\w*/.exec(text)[0], `@${source}`]] : [],
  );
  expect(marked.map(([given]) => given)).toEqual(marked.map(([, read]) => read));
  expect(marked).toHaveLength(JSON.stringify(request).split('@').length - 1);
}

const edits = ({ text }) =>
  Array.from(text.matchAll(/secret/g), ({ index }) => ({ start: index, end: index + 6, replacement: '*' }));

/** Passes events one by one through a guard that holds all of a text until it ends, and then replaces the word "secret". */
async function relayed(format, events, { judgeCalls } = {}) {
  const inspect = async (segments) => ({
    edits: segments.map(edits),
    settled: segments.map(({ text, unfinished }) => (unfinished ? 0 : text.length)),
  });
  const guard = new StreamGuard({
    needs: { passes: 1, watch: {} },
    inspect,
    placeholders: new PlaceholderMap([]),
    maxTextBytes: 1e6,
  });
  const stream = format.streaming.open(guard, { isEnforcing: true, holdsToolCalls: Boolean(judgeCalls) });
  const sent = [];
  for (const event of events) sent.push(...(await runSteps(stream.pass([event]), guard, judgeCalls)));
  return [...sent, ...(await runSteps(stream.finish(), guard, judgeCalls))];
}

it.each([
  ['chat', CHAT],
  ['Messages', MESSAGES],
  ['Responses', RESPONSES],
])("reads the format's own words in a free-form map of %s, and not in a schema", (_, format) => {
  const { fields } = format.requestTexts({
    metadata: { type: 'Titan' },
    prompt: { variables: { role: 'Atlas', deep: { format: ['Rhea'] } } },
    tools: [{ parameters: { type: 'object', properties: { metadata: { type: 'string' } } } }],
  });
  expect(fields.map(({ text }) => text)).toEqual(['Titan', 'Atlas', 'Rhea']);
});

describe('the Messages format', () => {
  it('holds each fallback to the budget', () => {
    const fallbacks = [{ max_tokens: 9000 }, { max_tokens: 50 }, { thinking: { budget_tokens: 4000 } }, { model: 'm' }];
    expect(
      MESSAGES.withAdditions({ max_tokens: 8000, fallbacks }, { instructions: [], maxTokens: 2000 }).fallbacks,
    ).toEqual([
      { max_tokens: 2000 },
      { max_tokens: 50 },
      { max_tokens: 2000, thinking: { budget_tokens: 1999 } },
      { model: 'm' },
    ]);
  });

  it('reads each block as its source, and declares what it cannot read', () => {
    const text = (source) => ({ type: 'text', text: `@${source}` });
    const request = {
      system: [text('system')],
      tools: [
        { name: 'a', description: '@tool_description' },
        { type: 'web_search_20250305' },
        { type: 'bash_20250124' },
      ],
      mcp_servers: [{ url: '@system', authorization_token: '#' }],
      thread: { type: 'continue', previous_message_id: '#' },
      later: { note: '@user' },
      messages: [
        {
          role: 'user',
          content: [
            { type: 'image', source: { type: 'url', url: '#' } },
            { type: 'document', title: '@attachment', source: { type: 'text', data: '@attachment' } },
            { type: 'document', source: { type: 'content', content: [text('attachment')] } },
            { type: 'document', source: { type: 'base64', media_type: 'application/pdf', data: 'JVBERi0x' } },
            { type: 'search_result', source: '@attachment', content: [text('attachment')] },
            { type: 'tool_result', tool_use_id: '#', content: [{ type: 'document', title: '@tool_result' }] },
            { type: 'thinking', thinking: '@user', signature: '@user' },
          ],
        },
        {
          role: 'assistant',
          content: [
            { type: 'thinking', thinking: '@reasoning', signature: '#' },
            { type: 'redacted_thinking', data: '#' },
            { ...text('assistant'), citations: [{ cited_text: '@assistant', encrypted_index: '#' }] },
            { type: 'server_tool_use', id: '#', input: { signature: '@tool_call' } },
            { type: 'web_search_tool_result', content: [{ title: '@tool_result', encrypted_content: '#' }] },
            { type: 'not_known_yet', id: '@assistant', deep: [{ in: '@assistant' }] },
          ],
        },
        { role: 'system', content: [{ type: 'tool_addition', tool: { description: '@tool_description' } }] },
      ],
    };
    const texts = MESSAGES.requestTexts(request);
    expectSources(texts, request);
    expect(texts.files).toMatchObject([{ label: 'messages[0].content[3]', contentType: 'application/pdf' }]);
    expect(texts.uninspected).toEqual([
      'messages[0].content[0]: image',
      'tools[1]: hosted tool',
      'mcp_servers[0]: hosted tool',
      'thread: stored history',
    ]);
  });

  it.each([
    [2000, { max_tokens: 2000, thinking: { budget_tokens: 1999 } }],
    [500, { max_tokens: 500 }],
    [9000, { max_tokens: 8000, thinking: { budget_tokens: 4000 } }],
  ])('keeps thinking within a budget of %s, and puts instructions first', (maxTokens, expected) => {
    const request = { system: 'Own', max_tokens: 8000, thinking: { budget_tokens: 4000 } };
    expect(MESSAGES.withAdditions(request, { instructions: ['A'], maxTokens })).toEqual({
      system: 'A\n\nOwn',
      ...expected,
    });
  });

  it('inspects the text that a block starts with, and blocks, deltas and events that it does not know', async () => {
    const delta = (index, own) => ({ type: 'content_block_delta', index, delta: own });
    const sent = await relayed(MESSAGES, [
      { type: 'content_block_start', index: 0, content_block: { type: 'text', text: 'a sec' } },
      delta(0, { type: 'citations_delta', citation: { cited_text: 'b secret' } }),
      delta(0, { type: 'text_delta', text: 'ret' }),
      { type: 'content_block_stop', index: 0 },
      { type: 'content_block_start', index: 1, content_block: { type: 'poem', title: 'c secret' } },
      ...['d sec', 'ret'].map((verse) => delta(1, { type: 'poem_delta', verse })),
      { type: 'aside', note: 'e secret' },
    ]);
    expect(
      JSON.stringify(sent)
        .match(/\w (\*|sec)/g)
        .sort(),
    ).toEqual(['a *', 'b *', 'c *', 'd *', 'e *']);
    expect(sent.slice(-2).map(({ type }) => type)).toEqual(['content_block_stop', 'message_stop']);
  });
});

describe('the Responses format', () => {
  function answerFields(response, request) {
    const options = RESPONSES.answerOptionsOf(request);
    RESPONSES.dropAdditions(response, options);
    return RESPONSES.responseTexts(response, options).fields;
  }

  it('reads each item as its source, and declares what it cannot read', () => {
    const request = {
      instructions: '@system',
      previous_response_id: '#',
      prompt: { id: '#', variables: { city: '@user' } },
      tools: [
        { type: 'function', description: '@tool_description' },
        { type: 'mcp', authorization: '#' },
      ],
      input: [
        { role: 'developer', content: '@system' },
        { role: 'user', content: [{ type: 'input_file', file_id: '#', filename: '@user' }] },
        { role: 'user', content: [{ type: 'input_image', image_url: 'data:image/png;base64,iVBORw0KGgoAAAAN' }] },
        { type: 'reasoning', id: '#', summary: [{ text: '@reasoning' }], encrypted_content: '#' },
        { type: 'custom_tool_call', call_id: '#', input: '@tool_call' },
        { type: 'apply_patch_call', operation: { diff: '@tool_call' } },
        { type: 'local_shell_call', action: { env: { id: '@tool_call', signature: '@tool_call' } } },
        { type: 'shell_call_output', output: [{ stdout: '@tool_result' }] },
        { type: 'mcp_call', arguments: '{"a":"@tool_call"}', output: '@tool_result' },
        { type: 'mcp_list_tools', tools: [{ description: '@tool_description' }] },
        { type: 'item_reference', id: '#' },
        { type: 'not_known_yet', encrypted_content: '@user' },
      ],
    };
    const texts = RESPONSES.requestTexts(request);
    expectSources(texts, request);
    expect(texts.files).toMatchObject([{ label: 'input[2].content[0]', contentType: 'image/png' }]);
    expect(texts.uninspected).toEqual([
      'tools[1]: hosted tool',
      'input[1].content[0]: file',
      'input[10]: stored item',
      'previous_response_id: stored history',
      'prompt: stored prompt',
    ]);
  });

  it("gives back the client's own settings unread and without the organization's instructions", () => {
    const response = { instructions: 'Ours\n\nMy secret', metadata: { a: 'my secret', b: 'their secret' }, output: [] };
    const fields = answerFields(response, { instructions: 'My secret', metadata: { a: 'my secret' } });
    applyFieldEdits(response, responseEdits(fields, fields.map(edits), new PlaceholderMap([])));
    expect(response).toMatchObject({ instructions: 'My secret', metadata: { a: 'my secret', b: 'their *' } });
  });

  it('holds back in a snapshot what it holds back in deltas, and inspects what differs or is not known', async () => {
    const at = { output_index: 0, content_index: 0 };
    const output = [{ type: 'message', content: [{ type: 'output_text', text: 'a sec' }] }];
    const sent = await relayed(RESPONSES, [
      { type: 'response.content_part.added', ...at, part: { type: 'output_text', text: 'a sec' } },
      { type: 'response.in_progress', response: { output } },
      { type: 'response.output_text.delta', ...at, delta: 'ret', logprobs: [{ token: 'a sec' }] },
      { type: 'response.output_text.done', ...at, text: 'b secret' },
      ...['c sec', 'ret'].map((delta) => ({ type: 'response.poem.delta', delta })),
      { type: 'response.aside', note: 'd secret' },
    ]);
    expect(
      JSON.stringify(sent)
        .match(/\w (\*|sec)/g)
        .sort(),
    ).toEqual(['a *', 'b *', 'c *', 'd *']);
  });

  it("gives no instructions back to a client that sent none, whole or streamed, but for a stored prompt's", async () => {
    const [whole, stored, streamed] = [1, 2, 3].map(() => ({ instructions: 'Ours', output: [] }));
    expect(answerFields(whole, {})).toEqual([]);
    expect(answerFields(stored, { prompt: { id: 'p' } })).toMatchObject([{ text: 'Ours' }]);
    const sent = await relayed(RESPONSES, RESPONSES.streaming.eventsOf(streamed));
    expect([whole, ...sent.map(({ response }) => response)]).toMatchObject(Array(3).fill({ instructions: null }));
  });

  it('follows each member of a delta that is an object, for each command', async () => {
    const event = (command_index, delta) => ({
      type: 'response.shell_call_output_content.delta',
      command_index,
      delta,
    });
    const sent = await relayed(RESPONSES, [
      event(0, { stdout: 'a sec', stderr: 'b se' }),
      event(1, { stdout: 'c s', more: ['d secret'] }),
      event(0, { stdout: 'ret', stderr: 'cret' }),
      event(1, { stdout: 'ecret', stderr: '' }),
    ]);
    expect(sent).toEqual([
      event(1, { more: ['d *'] }),
      event(0, { stdout: 'a *' }),
      event(0, { stderr: 'b *' }),
      event(1, { stdout: 'c *' }),
    ]);
  });

  it.each([
    ['input', RESPONSES.requestTexts, (fields, found) => requestEdits(fields, found).edits],
    ['output', RESPONSES.responseTexts, responseEdits],
  ])('leaves signed reasoning out of the %s, where other reasoning is edited', (key, textsOf, edit) => {
    const thought = (text, signature?) => ({ type: 'reasoning', content: [{ text }], signature });
    const body = { [key]: [thought('a secret', 's'), thought('plain', 's'), thought('b secret')] };
    const { fields } = textsOf(body, {});
    const found = fields.map((field) => edits(field).map((each) => ({ ...each, finding: {}, findingAction: {} })));
    applyFieldEdits(body, edit(fields, found, new PlaceholderMap([])));
    expect(body[key]).toEqual([thought('plain', 's'), thought('b *')]);
  });

  it('has each telling of a call judged, and built-in calls by their type', async () => {
    const judged = [];
    const call = { type: 'function_call', call_id: 'c', name: 'go' };
    const shell = { type: 'shell_call', action: { commands: ['ls'] } };
    await relayed(
      RESPONSES,
      [
        { type: 'response.output_item.added', output_index: 0, item: { ...call, arguments: '' } },
        { type: 'response.function_call_arguments.delta', output_index: 0, delta: '[1]' },
        { type: 'response.function_call_arguments.done', output_index: 0, arguments: '[2]' },
        { type: 'response.output_item.done', output_index: 0, item: { ...call, arguments: '[3]' } },
        { type: 'response.completed', response: { output: [{ ...call, arguments: '[4]' }, shell] } },
      ],
      { judgeCalls: async (written) => void judged.push(...written.map(({ name, args }) => name + args)) },
    );
    expect(judged.sort()).toEqual(['go[1]', 'go[2]', 'go[3]', 'go[4]', 'shell{"commands":["ls"]}']);
  });
});
