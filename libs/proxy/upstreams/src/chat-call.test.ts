import { Readable } from 'node:stream';
import { Settings } from '@sallyport/platform/runtime';
import { EMBEDDINGS } from '@sallyport/proxy/formats';
import { ChatCall } from './chat-call';
import { NativeCall } from './native-call';

const { limits } = new Settings({});

/** Sends through a fake, so that a vendor's real URL can be checked with no connection. */
function callWith(provider, { status = 200, headers = {}, text = '{"choices":[],"content":[]}', ...fields } = {}) {
  const post = jest.fn(async () => ({ status, headers, body: Readable.from([Buffer.from(text)]) }));
  const target = { provider: { extra_fields: [], base_url: null, ...provider }, model: 'a/b' };
  const call = new ChatCall(target, { messages: [], ...fields }, { instructions: [], maxTokens: null }, limits);
  return { post, answer: call.send({ post }, new AbortController().signal) };
}

describe('a chat call', () => {
  it.each([
    ['openai', null, 'https://api.openai.com/v1/chat/completions'],
    ['anthropic', null, 'https://api.anthropic.com/v1/messages'],
    ['google', null, 'https://generativelanguage.googleapis.com/v1beta/openai/chat/completions'],
    ['anthropic', 'https://x.test/relay/v1/', 'https://x.test/relay/v1/messages'],
    ['google', 'https://x.test/v1beta/', 'https://x.test/v1beta/openai/chat/completions'],
    ['google', 'https://x.test/v1beta/openai/', 'https://x.test/v1beta/openai/chat/completions'],
    ['openai_compatible', 'https://x.test/v1//?tenant=7', 'https://x.test/v1/chat/completions?tenant=7'],
    ['azure', 'https://x.test/openai/v1/', 'https://x.test/openai/v1/chat/completions'],
    [
      'azure',
      'https://x.test/openai?api-version=1',
      'https://x.test/openai/deployments/a%2Fb/chat/completions?api-version=1',
    ],
    [
      'azure',
      'https://x.test/openai/deployments/d?api-version=1',
      'https://x.test/openai/deployments/d/chat/completions?api-version=1',
    ],
  ])('to %s at %s goes to %s', async (kind, base_url, url) => {
    const { post, answer } = callWith({ kind, base_url });
    await answer;
    expect(post.mock.calls[0][0].href).toBe(url);
  });

  it.each([
    ['17', '17'],
    ['Wed, 21 Oct 2026 07:28:00 GMT', 'Wed, 21 Oct 2026 07:28:00 GMT'],
    ['ask again with key abc123', undefined],
  ])('passes on Retry-After: %s as %s', async (given, retryAfter) => {
    const { answer } = callWith({ kind: 'openai' }, { status: 429, headers: { 'retry-after': given } });
    await expect(answer).rejects.toMatchObject({ refusal: { status: 429, retryAfter } });
  });

  it.each([
    ['<html>', false, 'not the JSON that was expected'],
    ['{"error":"busy"}', false, 'not a completion'],
    [`{"choices":${'['.repeat(70)}${']'.repeat(70)}}`, false, 'not the JSON that was expected'],
    ['<html>', true, 'before it had begun'],
    ['data: {"error":{}}\n\n', true, 'reported an error'],
  ])('fails for a 200 that is no answer (%#)', async (text, stream, cause) => {
    await expect(callWith({ kind: 'openai' }, { text, stream }).answer).rejects.toThrow(cause);
  });
});

describe('a native call', () => {
  it.each([
    ['anthropic', null, 'messages/count_tokens', 'https://api.anthropic.com/v1/messages/count_tokens'],
    ['azure', 'https://x.test', 'responses', 'https://x.test/openai/v1/responses'],
    ['azure', 'https://x.test?api-version=1', 'responses', 'https://x.test/openai/responses?api-version=1'],
    ['azure', 'https://x.test/openai/deployments/d', 'responses', 'https://x.test/openai/responses'],
    [
      'azure',
      'https://x.test?api-version=1',
      'embeddings',
      'https://x.test/openai/deployments/m/embeddings?api-version=1',
    ],
  ])('to %s at %s for %s goes to %s', async (kind, base_url, api, url) => {
    const post = jest.fn(async () => ({ status: 200, headers: {}, body: Readable.from([Buffer.from('{"data":[]}')]) }));
    const target = { provider: { kind, base_url }, model: 'm' };
    await new NativeCall(target, { api, format: EMBEDDINGS, body: {} }, {}, limits).send({ post });
    expect(post.mock.calls[0][0].href).toBe(url);
  });
});
