import { PlaceholderMap, StreamGuard } from '@sallyport/proxy/stream-redaction';
import { PROXY_ENDPOINTS } from './endpoints';
import { Relay } from './relay';
import { StreamPacer } from './stream-pacer';

const TEXT = 'It is 1234.';
const LATE = { start: 6, end: 10, replacement: '[REDACTED]', finding: { type: 'SSN', detector: 'tier3' } };

/** Relays events whose pieces tier 3 lets go, and whose whole text it does not. */
async function relayed(path, events) {
  const judge = async (segments) => ({ edits: [], settled: segments.map(({ text }) => text.length) });
  const options = { needs: { passes: 1, watch: {} }, judge, placeholders: new PlaceholderMap([]), maxTextBytes: 1000 };
  const check = {
    isEnforcing: true,
    guard: (how) => new StreamGuard({ ...options, ...how }),
    conclude: async (guard) => guard.corrections([[LATE]]),
  };
  const record = jest.fn(async () => undefined);
  const passage = { exchange: { requestId: 'r' }, signal: new AbortController().signal, record };
  async function* batches() {
    yield events;
    return true;
  }
  const door = PROXY_ENDPOINTS.find(({ route }) => route.path === path);
  const sent = [];
  const relay = new Relay(
    door,
    passage,
    check,
    { batches: batches(), close() {} },
    { request: {}, beat: new StreamPacer(0), onFault() {} },
  );
  await relay.run(async (more) => void sent.push(...more));
  return { sent, record };
}

describe('a decision of tier 3 on text that has gone out', () => {
  it('is a correction in a chat completion', async () => {
    const { sent } = await relayed('/v1/chat/completions', [{ choices: [{ index: 0, delta: { content: TEXT } }] }]);
    expect(sent.slice(-2)).toMatchObject([{ event: 'dlp_correction' }, { data: '[DONE]' }]);
  });

  it.each([
    ['/v1/messages', { type: 'content_block_delta', index: 0, delta: { type: 'text_delta', text: TEXT } }],
    ['/v1/responses', { type: 'response.output_text.delta', output_index: 0, delta: TEXT }],
  ])('ends a stream of %s with a block', async (path, delta) => {
    const { sent, record } = await relayed(path, [delta]);
    expect(sent.at(-1)).toEqual({ event: 'error', data: expect.stringMatching(/Discard.*SSN.*output_blocked/) });
    expect(record.mock.calls).toEqual([[{ outcome: 'BLOCK', refused_by: 'tier3' }]]);
  });
});
