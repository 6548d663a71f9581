import { CHAT, MESSAGES, RESPONSES } from '@sallyport/proxy/formats';
import { callProvider } from './provider-calls';

/** Reads a stream as the relay does, and gives what its span ends with. */
async function spanOf(format, events, { reads = Infinity, breaks = false } = {}) {
  const span = {};
  const tracer = {
    start: () => ({ set: (more) => Object.assign(span, more), end: (error) => Object.assign(span, { error }) }),
  };
  async function* batches() {
    for (const event of events) yield [event];
    if (breaks) throw new Error('the provider closed the connection');
    return true;
  }
  const send = async () => ({ stream: { batches: batches(), close: () => undefined } });
  const call = { target: { provider: { kind: 'openai' } }, api: 'responses', send };
  const { stream } = await callProvider({ tracer }, call, { format, signal: new AbortController().signal });
  let next;
  for (let read = 0; read < reads && !next?.done; read += 1)
    next = await stream.batches.next().catch(() => ({ done: true }));
  stream.close(next.value === true);
  return span;
}

const tokensOf = (span) => ['input', 'output', 'cache_read.input'].map((kind) => span[`gen_ai.usage.${kind}_tokens`]);

it.each([
  [
    'chat',
    CHAT,
    [
      { usage: null },
      { usage: { prompt_tokens: 12, completion_tokens: 5, prompt_tokens_details: { cached_tokens: 2 } } },
    ],
  ],
  [
    'messages',
    MESSAGES,
    [
      { message: { usage: { input_tokens: 10, cache_read_input_tokens: 2, output_tokens: 1 } } },
      { usage: { input_tokens: null, output_tokens: 5 } },
    ],
  ],
  [
    'responses',
    RESPONSES,
    [
      { response: null },
      { response: { usage: { input_tokens: 12, output_tokens: 5, input_tokens_details: { cached_tokens: 2 } } } },
    ],
  ],
])('reads the usage in a stream of %s', async (_, format, events) => {
  expect(tokensOf(await spanOf(format, events))).toEqual([12, 5, 2]);
});

it('passes over usage that is no count', async () => {
  const usage = { prompt_tokens: -1, completion_tokens: 'many', prompt_tokens_details: { cached_tokens: 1e300 } };
  expect(tokensOf(await spanOf(CHAT, [{ usage }]))).toEqual([undefined, undefined, undefined]);
});

it('blames the provider for a stream that breaks, and not for one that the gateway stops', async () => {
  expect(await spanOf(CHAT, [{}, {}], { breaks: true })).toMatchObject({
    'sallyport.result': 'failed',
    error: 'failed',
  });
  expect(await spanOf(CHAT, [{}, {}], { reads: 1 })).toMatchObject({
    'sallyport.result': 'cancelled',
    error: undefined,
  });
});
