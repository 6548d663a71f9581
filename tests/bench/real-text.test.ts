import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isSensitive, PROMPT_LENGTH, SENSITIVE } from './prompts';
import { agentChats, realChats } from './real-chats';
import { passagesOf, piecesOf, TEXT_KINDS } from './real-text';
import { requireReadWhole } from './records';

it.each(TEXT_KINDS)('has many different pieces of %s, of 2 KB on average', (kind) => {
  const pieces = piecesOf(kind);
  expect(new Set(pieces).size).toBe(pieces.length);
  expect(pieces.length).toBeGreaterThan(1000);
  expect(pieces.join('').length / pieces.length / PROMPT_LENGTH).toBeCloseTo(1, 1);
});

it('puts a value to redact in every tenth request and in no other, and keeps tool results valid JSON', () => {
  const chats = realChats();
  for (let index = 0; index < 900; index += 1) {
    const { role, content } = JSON.parse(chats.bodyOf(index)).messages.at(-1);
    expect(SENSITIVE.some((value) => content.includes(value))).toBe(isSensitive(index));
    if (role === 'tool') expect(JSON.parse(content).result).toBeDefined();
  }
});

it('has passages of as many words as are asked for', () => {
  expect(new Set(passagesOf(50).map((passage) => passage.split(' ').length))).toEqual(new Set([50]));
});

it('sends a conversation whenever the model is next to speak, and names a line that is no conversation', () => {
  const folder = mkdtempSync(join(tmpdir(), 'sallyport-test-'));
  const file = join(folder, 'chats.jsonl');
  const messages = ['system', 'user', 'assistant', 'tool', 'tool', 'assistant'].map((role) => ({ role, content: 'x' }));
  try {
    writeFileSync(file, `\ufeff${JSON.stringify({ messages })}\r\n`);
    const { count, bodyOf } = agentChats(file);
    expect(Array.from({ length: count }, (_, index) => JSON.parse(bodyOf(index)).messages.length)).toEqual([2, 5]);
    writeFileSync(file, '{"text": "hello"}', { flag: 'a' });
    expect(() => agentChats(file)).toThrow('chats.jsonl:2: it needs "messages"');
  } finally {
    rmSync(folder, { recursive: true });
  }
});

describe('the check that requests were read whole', () => {
  const whole = { detectors_run: ['injection', 'rules', 'tier3'], uninspected: [], degraded: [] };

  it('accepts a missing second opinion, but not a missing record', () => {
    const records = [whole, { ...whole, degraded: ['second_opinion'] }];
    requireReadWhole(records, 2);
    expect(() => requireReadWhole(records, 3)).toThrow('2 records for 3 requests');
  });

  it.each([{ detectors_run: ['rules'] }, { uninspected: ['messages[0]'] }, { degraded: ['models'] }])(
    'fails on %j',
    (fields) => expect(() => requireReadWhole([whole, { ...whole, ...fields }], 2)).toThrow('1 of 2 requests were not'),
  );
});
