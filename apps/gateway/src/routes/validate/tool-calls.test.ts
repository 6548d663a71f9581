import fc from 'fast-check';
import { jsonOf, toolViolations } from './tool-calls';

const TERMS = { allowedTools: ['search'], toolFields: { search: ['q'] } };
const json = JSON.stringify;
const fence = (text) => `\`\`\`json\n${text}\n\`\`\``;
const openAi = (name, args) => ({ id: '1', type: 'function', function: { name, arguments: json(args) } });

const FORMS = {
  'tool and args': (tool, args) => ({ tool, args }),
  'name and arguments': (name, args) => ({ name, arguments: args }),
  'arguments as text': (name, args) => ({ name, arguments: json(args) }),
  tool_calls: (name, args) => ({ tool_calls: [openAi(name, args)] }),
  'a whole completion': (name, args) => ({ choices: [{ message: { tool_calls: [openAi(name, args)] } }] }),
  'a tool_use block': (name, input) => ({ content: [{ type: 'tool_use', name, input }] }),
  'a list': (tool, args) => [{ tool: 'search' }, { tool, args }],
};

const WRAPPINGS = {
  alone: (call) => call,
  'in a fence': fence,
  'in a fence amid prose': (call) => `I will call:\n${fence(call)}\nDone.`,
  'in a fence that never closes': (call) => `\`\`\`\n${call}`,
  'in a second fence': (call) => `${fence('{}')}\n${fence(call)}`,
  'amid prose': (call) => `Sure, "here {it is: ${call} Anything else?`,
  'between tags': (call) => `<tool_call>${call}</tool_call>`,
  'on a second line': (call) => `{"tool": "search"}\n${call}`,
};

describe('toolViolations', () => {
  it.each(Object.entries(FORMS))('reads a call given as %s, wherever it stands', (_, form) => {
    for (const [where, wrap] of Object.entries(WRAPPINGS)) {
      const judge = (tool, args) => [where, toolViolations(wrap(json(form(tool, args))), TERMS)];
      expect(judge('search', { q: 'a' })).toEqual([where, []]);
      expect(judge('wipe', { note: '```' })).toEqual([where, [{ tool: 'wipe', reason: 'tool_not_allowed' }]]);
      expect(judge('search', { all: 1 })).toEqual([
        where,
        [{ tool: 'search', field: 'all', reason: 'field_not_allowed' }],
      ]);
    }
  });

  it('reports just the fields that are not allowed, whatever their names', () => {
    fc.assert(
      fc.property(fc.dictionary(fc.oneof(fc.constantFrom('q', '__proto__'), fc.string()), fc.jsonValue()), (args) => {
        const fields = toolViolations(json({ tool: 'search', args }), TERMS).map(({ field }) => field);
        expect(fields).toEqual(Object.keys(args).filter((name) => name !== 'q'));
      }),
    );
  });

  it.each([
    { name: 'Lisbon', country: 'Portugal' },
    { inventory: [{ tool: 'hammer' }] },
    { tool: 'search', args: { q: { tool: 'saw' } } },
  ])('takes %j for data', (value) => expect(toolViolations(json(value), TERMS)).toEqual([]));

  it.each(['{"q": ', ['a'], 3])('refuses the arguments %j, whose fields cannot be read', (args) => {
    expect(toolViolations(json({ tool: 'search', args }), TERMS)).toEqual([
      { tool: 'search', reason: 'arguments_unreadable' },
    ]);
  });

  it('lets a tool with no list of fields have any, even one named like a built-in property', () => {
    expect(toolViolations(json({ tool: 'constructor', args: { a: 1 } }), { toolFields: {} })).toEqual([]);
  });

  it('keeps its answer small, however many and long the names are', () => {
    const tool = 't'.repeat(100_000);
    const args = Object.fromEntries(Array.from({ length: 2000 }, (_, index) => [`field${index}`, 1]));
    const violations = toolViolations(json({ tool, args }), { toolFields: { [tool]: [] } });
    expect(violations).toHaveLength(100);
    expect(violations[0].tool).toHaveLength(200);
  });

  it('finds a call at any depth of lists', () => {
    expect(toolViolations(`${'['.repeat(50_000)}{"tool":"wipe"}${']'.repeat(50_000)}`, TERMS)).toHaveLength(1);
  });
});

describe('jsonOf', () => {
  it('reads any JSON, with or without a fence', () => {
    fc.assert(
      fc.property(fc.json(), (text) => {
        for (const output of [text, ` ${fence(text)}\r\n`]) expect(jsonOf(output)).toEqual(JSON.parse(text));
      }),
    );
  });

  it.each(['', '```', '{"a": 1} and more', `See ${fence('{}')}`])('takes %j for no JSON', (output) => {
    expect(jsonOf(output)).toBeUndefined();
  });
});
