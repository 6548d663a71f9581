import fc from 'fast-check';

import { redact } from './redact';

const EMAIL = 'desk@example.org';
const text = (result) => redact({ result }).data.redacted_result;
const redacted = (value) => JSON.parse(text(JSON.stringify(value)));

test.each([
  [{}, EMAIL, 'warn pii_detected_in_result medium "[EMAIL]"'],
  [{}, 'fine', 'allow no_pii_in_result low "fine"'],
  [{ policy_preset: 'finance' }, EMAIL, 'redact_result pii_detected_in_result high "[EMAIL]"'],
  [{ policy_preset: 'finance', mode: 'shadow' }, EMAIL, 'redact_result pii_detected_in_result high "[EMAIL]"'],
  [{ policy: { pii_action: 'off' } }, EMAIL, `allow pii_off low "${EMAIL}"`],
  [
    { tool_name: 'crm', policy: { version: 2, tools: { crm: { pii_action: 'warn' } } } },
    EMAIL,
    'warn pii_detected_in_result medium "[EMAIL]"',
  ],
])('%j on %s: %s', (choice, value, expected) => {
  const { action, reason, severity, redacted_result } = redact({ ...choice, result: JSON.stringify(value) }).data;
  expect([action, reason, severity, redacted_result].join(' ')).toBe(expected);
});

test('what was found is counted by label', () => {
  const { data, found } = redact({ result: JSON.stringify([EMAIL, EMAIL, `${EMAIL} 536-22-8147`]) });
  expect([data.tool_name, found]).toEqual(['tool_result', { EMAIL: 3, SSN: 1 }]);
});

test('layout, key order, repeated keys and numbers survive', () => {
  const around = (value) =>
    `{ "z": [null, true, 1.50, -0, 1e400],\n"10": 12345678901234567890123, "2": "\\u00e9", "2": ${value} }`;
  expect(text(around('"a\\ndesk\\u0040example.org\\""'))).toBe(around('"a\\n[EMAIL]\\""'));
});

test('text that is not JSON is refused', () => expect(() => text(EMAIL)).toThrow('result is not valid JSON'));

describe('a key', () => {
  const password = ['hunter', 22].join('');

  test.each([
    [{ ssn: '536228147' }, { ssn: '[SSN]' }],
    [{ customerSsn: 536228147 }, { customerSsn: '[SSN]' }],
    [{ ssn: { value: '536228147' } }, { ssn: { value: '[SSN]' } }],
    [{ phones: ['4155550132', '4155550133'] }, { phones: ['[PHONE]', '[PHONE]'] }],
    [{ phone: { home: '4155550132' } }, { phone: { home: '[PHONE]' } }],
    [{ card: 4111111111111111 }, { card: '[CREDIT_CARD]' }],
    [{ password }, { password: '[SECRET]' }],
    [{ apiKey: password }, { apiKey: '[SECRET]' }],
    [{ password: `a"${password}\\` }, { password: '[SECRET]' }],
    [
      { name: 'DB_PASSWORD', value: password },
      { name: 'DB_PASSWORD', value: '[SECRET]' },
    ],
  ])('is context for its value: %j', (value, expected) => expect(redacted(value)).toEqual(expected));

  test.each([
    { ssn: null, order: '536228147' },
    { id: 4155550132, phone: 'none', zip: 4155550133 },
    { contact_id: 4155550132, call_time: '1767225600', id: 4111111111111111 },
    { created: 1767225600123, total: 13800138000, price: 1234567.89, n: 123456782, ratio: 0.4111111111111111 },
    { password: '', next: 'abc12345' },
    { api_key: '${API_KEY}', secret: 'false', max_tokens: 4096 },
    ['4111 1111', '1111 1111'],
  ])('says nothing of other values: %j', (value) => expect(redacted([value])).toEqual([value]));

  test('is redacted too, and no member is lost', () => {
    expect(redacted({ [EMAIL]: 1, [`my${EMAIL}`]: 2 })).toEqual({ '[EMAIL]': 1, '[EMAIL] (2)': 2 });
  });
});

describe("a column's name is context for its cells", () => {
  const names = ['id', 'ssn', 'phone'];
  const rows = (ssn, phone) => [
    [536228147, ssn, phone],
    [null, ssn, { a: [1, 2] }],
  ];

  test.each([
    ['before the rows', (cells) => ({ columns: names, rows: cells })],
    ['after them, as objects', (cells) => ({ data: cells, fields: names.map((name) => ({ name, type: 'text' })) })],
    ['as the first row', (cells) => [names, ...cells]],
  ])('%s', (_, table) =>
    expect(redacted(table(rows('536228147', 4155550132)))).toEqual(table(rows('[SSN]', '[PHONE]'))),
  );

  test('and for those of no other table', () => {
    const tables = [{ columns: ['ssn'], rows: [] }, { rows: [['536228147']] }, [['ssn']], [['order'], ['536228147']]];
    expect(redacted(tables)).toEqual(tables);
  });
});

test('every row of a long list is redacted', () => {
  const rows = (email) => Array.from({ length: 2000 }, (_, id) => ({ id: 100_000_000 + id, note: `é ${email(id)}` }));
  expect(redacted(rows((id) => `u${id}@example.org`))).toEqual(rows(() => '[EMAIL]'));
});

test('an address is replaced wherever it stands, and nothing else changes', () => {
  const words = fc
    .array(fc.constantFrom(EMAIL, 'word', '"', '\\', '\n', '😀', '{', '12'), { maxLength: 5 })
    .map((list) => list.join(' '));
  const { tree } = fc.letrec((tie) => ({
    tree: fc.oneof(
      { maxDepth: 3 },
      words,
      fc.integer(),
      fc.constantFrom(null, true),
      fc.array(tie('tree'), { maxLength: 4 }),
      fc.dictionary(fc.constantFrom('a', '7', '"', 'row'), tie('tree')),
    ),
  }));
  fc.assert(
    fc.property(tree, fc.constantFrom(0, 2), (value, indent) => {
      const json = JSON.stringify(value, null, indent);
      expect(text(json)).toBe(json.replaceAll(EMAIL, '[EMAIL]'));
    }),
  );
});
