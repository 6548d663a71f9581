import { compileRuleset, scanText } from '@sallyport/detection/rules';
import { CARD } from '../support/samples';
import { startProvider } from './contenders/provider';
import { Tenant } from './contenders/sallyport';
import { customRules } from './custom-rules';
import { LARGE_TEXTS } from './large-texts';
import { isSensitive, prompt, PROMPT_LENGTH, streamedPieces } from './prompts';
import { interleave } from './rounds';
import { scoped } from './scope';
import { atLeast, atMost, ratio, verdictOf } from './targets';
import { CHATS, trial } from './trial';

const pace = { connections: 2, requests: 30, signal: new AbortController().signal };
const upTo = (count) => Array.from({ length: count }, (_, index) => index);

/** Runs `work` with a contender that is only the provider. */
const withDirect = (fields, work) =>
  scoped(async (own) => {
    const provider = await startProvider(own);
    return work({ name: 'direct', url: provider.url, headers: {}, provider, processes: {}, sent: 0, ...fields });
  });

describe('a trial', () => {
  it('fails a contender that should redact and does not', () =>
    withDirect({ inspects: true }, async (direct) => {
      await expect(trial(direct, CHATS, pace)).rejects.toThrow('counted {"requests":30,"sensitive":3,"redacted":0}');
    }));

  it.each([undefined, 1000])('fails on an error response, at the rate %s', (rate) =>
    withDirect({ inspects: false }, async (direct) => {
      expect((await trial(direct, CHATS, { ...pace, rate })).times).toHaveLength(30);
      await expect(trial(direct, { ...CHATS, path: '/other' }, { ...pace, rate })).rejects.toThrow('status 400');
    }),
  );

  it('waits for as many records as requests, and fails on more', async () => {
    const stored = [1, 2, 3, 4];
    const get = async () => ({ status: 200, body: { hours: [{ actions: { chat_completion: stored.shift() } }] } });
    const drain = () => Tenant.prototype.drain.call({ sent: 3, sentBefore: 0, org: { admin: { get } } });
    await drain();
    await expect(drain()).rejects.toThrow('4 records for 3 requests');
  });
});

describe('the load', () => {
  it('has prompts of one length that differ, with a value to redact in every tenth and in no other', () => {
    const ruleset = compileRuleset({ allowList: [] });
    const prompts = upTo(300).map(prompt);
    expect(new Set(prompts.map((text) => text.slice(20))).size).toBe(300);
    expect(new Set(prompts.map(({ length }) => length))).toEqual(new Set([PROMPT_LENGTH]));
    const found = prompts.map((text) =>
      scanText(text, { source: 'user', ruleset }).hits.filter(({ type }) => type !== 'EMAIL_ADDRESS'),
    );
    expect(found.map(({ length }) => length)).toEqual(upTo(300).map((index) => Number(isSensitive(index))));
  });

  it('has streams of as many chunks as it counts, with a card number across them', () => {
    for (const pieces of upTo(200).map((index) => streamedPieces(100, index)))
      expect([pieces.length, pieces.join('').includes(CARD), pieces.includes(CARD)]).toEqual([100, true, false]);
  });

  it.each(Object.entries(LARGE_TEXTS))('has %s of nearly the size that is asked for', (_, textOf) => {
    const bytes = Buffer.byteLength(textOf(100_000, 1));
    expect([bytes > 97_000, bytes <= 100_000]).toEqual([true, true]);
  });

  it('has custom rules that nearly all differ', () => {
    expect(new Set(customRules(1000, 10).map(({ pattern }) => pattern)).size).toBeGreaterThan(900);
  });
});

it('starts each round with the next entrant', async () => {
  let order = '';
  const results = await interleave(['a', 'b', 'c'], 2, async (name) => (order += name).length);
  expect([order, results.get('a')]).toEqual(['abcbca', [1, 6]]);
});

it.each([
  [4, 2, atLeast(2), 'met'],
  [3, 2, atLeast(2), 'missed'],
  [3, 2, atMost(1), 'missed'],
  [3, -2, atMost(1), 'not measured'],
  [NaN, 2, atMost(1), 'not measured'],
])('judges %d over %d against %j as %s', (ours, theirs, target, verdict) => {
  expect(ratio('', { value: ours }, { value: theirs }, target).map(verdictOf)).toEqual([verdict]);
});
