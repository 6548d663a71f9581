import { parseExact, stringifyExact } from '@sallyport/platform/json';
import { applyFieldEdits } from '../apply-edits';
import fc from 'fast-check';
import { knownFields, requestTexts, withAdditions } from './request';

const placesOf = (request) => requestTexts(request).fields.map(({ label, source, text }) => [label, source, text]);
const user = (content) => ({ role: 'user', content });

describe("a request's text", () => {
  it('is found with its place and its source', () => {
    const call = { id: 'call 1', type: 'function', function: { name: 'f', arguments: '{}' } };
    const request = {
      model: 'm',
      messages: [
        { role: 'developer', content: 'a' },
        user([{ type: 'text', text: 'b' }]),
        { role: 'assistant', refusal: 'c', reasoning_content: 'd', tool_calls: [call] },
        { role: 'tool', tool_call_id: 'call 1', content: 'e' },
        { role: 'constructor', content: 'g' },
      ],
      tools: [{ type: 'function', function: { description: 'h' } }],
      stop: ['i'],
      extra: 'j',
    };
    expect(placesOf(request)).toEqual([
      ['messages[0].content', 'system', 'a'],
      ['messages[1].content[0].text', 'user', 'b'],
      ['messages[2].refusal', 'assistant', 'c'],
      ['messages[2].reasoning_content', 'reasoning', 'd'],
      ['messages[2].tool_calls[0].function.name', 'tool_call', 'f'],
      ['messages[2].tool_calls[0].function.arguments', 'tool_call', '{}'],
      ['messages[3].content', 'tool_result', 'e'],
      ['messages[4].content', 'user', 'g'],
      ['tools[0].function.description', 'tool_description', 'h'],
      ['stop[0]', 'system', 'i'],
      ['extra', 'user', 'j'],
    ]);
  });

  it('is found and edited at any depth of an unknown field, as a value or as a name', () => {
    const SECRET = 'hidden 4711';
    const { tree } = fc.letrec((tie) => ({
      tree: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom(SECRET, 'plain', 7, null),
        fc.array(tie('tree'), { maxLength: 3 }),
        fc.dictionary(fc.constantFrom('type', 'id', 'signature', 'text', SECRET, `${SECRET}!`), tie('tree')),
      ),
    }));
    const leavesOf = (value) => (value && typeof value === 'object' ? Object.values(value).flatMap(leavesOf) : [value]);
    fc.assert(
      fc.property(fc.clone(tree, 2), ([value, original]) => {
        const request = { messages: [{ role: 'user', other: value }] };
        const { fields } = requestTexts(request);
        expect(fields.map(({ label }) => label).join()).not.toContain(SECRET);
        // The fields are plain data, so a copy from another thread does as well.
        const hidden = structuredClone(fields).filter(({ text }) => text.includes(SECRET));
        applyFieldEdits(
          request,
          hidden.map((field) => ({ field, text: 'X' })),
        );
        expect(JSON.stringify(request)).not.toMatch(/hidden/);
        expect(leavesOf(request.messages[0].other)).toHaveLength(leavesOf(original).length);
      }),
    );
  });

  const valueAt = (root, path) => (path ? valueAt(root, path.parent)[path.step] : root);

  it('stands at its path, and is not changed by being extracted', () => {
    fc.assert(
      fc.property(fc.json(), (json) => {
        const text = `{"messages":[{"role":"assistant","other":${json}}],"tools":${json}}`;
        const request = parseExact(text);
        for (const { path, kind, text } of requestTexts(request).fields)
          expect(kind === 'key' ? path.step : valueAt(request, path)).toBe(text);
        expect(stringifyExact(request)).toBe(JSON.stringify(JSON.parse(text)));
      }),
    );
  });

  it('includes the numbers of arguments that are given as an object', () => {
    const call = { function: { arguments: { n: 4711 } } };
    const request = { messages: [{ role: 'assistant', tool_calls: [call] }] };
    const [field] = requestTexts(request).fields;
    expect(field).toMatchObject({ text: '{"n":4711}', isJson: true, source: 'tool_call' });
    applyFieldEdits(request, [{ field, text: '{"n":"X"}' }]);
    expect(call.function.arguments).toEqual({ n: 'X' });
  });

  it('leaves out media, and says so', () => {
    const parts = [
      { type: 'image_url', image_url: { url: 'https://x.test/a.png' } },
      { type: 'input_audio', input_audio: { data: 'AAAA' } },
      { type: 'file', file: { file_id: 'f1' } },
      { type: 'file', file: { file_data: 'data:text/plain;base64,AAAA' } },
    ];
    expect(requestTexts({ messages: [user(parts)] })).toMatchObject({
      fields: [],
      files: [{ contentType: 'text/plain', base64: 'AAAA' }],
      uninspected: ['image', 'audio', 'file'].map((what, at) => `messages[0].content[${at}]: ${what}`),
    });
  });
});

describe('what is sent on', () => {
  it("has OpenAI's fields and the provider's own", () => {
    expect(knownFields({ seed: 1, top_k: 2, other: 3 }, ['top_k'])).toEqual({ seed: 1, top_k: 2 });
  });

  it.each([
    [{}, { max_completion_tokens: 100 }],
    [{ max_tokens: 50 }, { max_tokens: 50 }],
    [{ max_tokens: -1 }, { max_tokens: 100 }],
    [{ max_tokens: '500' }, { max_tokens: 100 }],
    [
      { max_tokens: 500, max_completion_tokens: 5 },
      { max_tokens: 100, max_completion_tokens: 5 },
    ],
  ])('holds %j to the budget', (request, expected) => {
    const additions = { instructions: [], maxTokens: 100, budgetField: 'max_completion_tokens' };
    expect(withAdditions(request, additions)).toEqual(expected);
  });

  it('has the instructions at the start of its one system message', () => {
    const messagesWith = (...messages) =>
      withAdditions({ messages }, { instructions: ['A', 'B'], maxTokens: null }).messages;
    expect(messagesWith(user('Hi'))).toEqual([{ role: 'system', content: 'A\n\nB' }, user('Hi')]);
    expect(messagesWith({ role: 'system', content: 'C' })).toEqual([{ role: 'system', content: 'A\n\nB\n\nC' }]);
  });
});
