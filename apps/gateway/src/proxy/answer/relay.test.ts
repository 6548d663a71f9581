import { PlaceholderMap, StreamGuard } from '@sallyport/proxy/stream-redaction';
import { ProviderFailure } from '@sallyport/proxy/upstreams';
import { Relay } from './relay';
import { StreamPacer } from './stream-pacer';

const TEXT = 'It is 1234.';
const LATE = { start: 6, end: 10, replacement: '[REDACTED]', finding: { type: 'SSN', detector: 'tier3' } };

/** Relays events whose pieces tier 3 lets go, and whose whole text it does not. */
async function relayed(api, events, failure?) {
  const inspect = async (segments) => ({ edits: [], settled: segments.map(({ text }) => text.length) });
  const options = {
    needs: { passes: 1, watch: {} },
    inspect,
    placeholders: new PlaceholderMap([]),
    maxTextBytes: 1000,
  };
  const guard = {
    isEnforcing: true,
    openStream: (how) => new StreamGuard({ ...options, ...how }),
    closeStream: async (stream) => stream.corrections([[LATE]]),
  };
  const context = { exchange: { requestId: 'r' }, endpoint: { api }, signal: new AbortController().signal };
  async function* batches() {
    yield events;
    if (failure) throw failure;
    return true;
  }
  const span = { answered: jest.fn(), end: jest.fn() };
  const record = jest.fn(async () => undefined);
  const sent = [];
  const relay = new Relay(context, { stream: { batches: batches(), close() {} }, span }, guard, new StreamPacer(0));
  await relay.run(async (more) => void sent.push(...more), record);
  return { sent, record, ending: span.end.mock.calls[0] };
}

it.each([
  [
    'chat/completions',
    [
      { usage: null },
      { usage: { prompt_tokens: 12, completion_tokens: 5, prompt_tokens_details: { cached_tokens: 2 } } },
    ],
  ],
  [
    'messages',
    [
      { message: { usage: { input_tokens: 10, cache_read_input_tokens: 2, output_tokens: 1 } } },
      { usage: { input_tokens: null, output_tokens: 5 } },
    ],
  ],
  [
    'responses',
    [
      { response: null },
      { response: { usage: { input_tokens: 12, output_tokens: 5, input_tokens_details: { cached_tokens: 2 } } } },
    ],
  ],
])("ends the provider's span with the usage in a stream of %s", async (api, events) => {
  expect((await relayed(api, events)).ending).toMatchObject([
    'ok',
    { prompt_tokens: 12, completion_tokens: 5, cached_tokens: 2 },
  ]);
});

it('blames the provider for a stream that breaks, and not for one that the gateway stops', async () => {
  expect((await relayed('messages', [], new ProviderFailure('closed'))).ending[0]).toBe('failed');
  const tooLong = { choices: [{ index: 0, delta: { content: 'x'.repeat(2000) } }] };
  expect((await relayed('chat/completions', [tooLong])).ending[0]).toBe('cancelled');
});

describe('a decision of tier 3 on text that has gone out', () => {
  it('is a correction in a chat completion', async () => {
    const { sent } = await relayed('chat/completions', [{ choices: [{ index: 0, delta: { content: TEXT } }] }]);
    expect(sent.slice(-2)).toMatchObject([{ event: 'dlp_correction' }, { data: '[DONE]' }]);
  });

  it.each([
    ['messages', { type: 'content_block_delta', index: 0, delta: { type: 'text_delta', text: TEXT } }],
    ['responses', { type: 'response.output_text.delta', output_index: 0, delta: TEXT }],
  ])('ends a stream of %s with a block', async (api, delta) => {
    const { sent, record } = await relayed(api, [delta]);
    expect(sent.at(-1)).toEqual({ event: 'error', data: expect.stringMatching(/Discard.*SSN.*output_blocked/) });
    expect(record.mock.calls).toMatchObject([[{ details: { action: 'BLOCK', blockReason: 'tier3' } }]]);
  });
});
