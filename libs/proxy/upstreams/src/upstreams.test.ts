import { Readable } from 'node:stream';
import { Settings } from '@sallyport/platform/runtime';
import { parseAnswer, translatorFor } from '@sallyport/proxy/translators';
import { openAnswerStream } from './answer-stream';
import { requireSuccess } from './require-success';
import { signedRequest, upstreamOf } from './upstreams';

const { limits } = new Settings({});
const OPENAI = { provider: { kind: 'openai' }, model: 'm' };
const bodyOf = (text) => Readable.from([Buffer.from(text)]);
const chat = translatorFor({ client: 'chat/completions', provider: 'openai' });

describe('a request', () => {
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
  ])('for a chat with %s at %s goes to %s', async (kind, base_url, url) => {
    const target = { provider: { kind, base_url }, model: 'a/b' };
    const { api } = translatorFor({ client: 'chat/completions', provider: upstreamOf(target).speaks });
    expect((await signedRequest(target, api, Buffer.from('{}'))).url.href).toBe(url);
  });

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
    expect((await signedRequest({ provider: { kind, base_url }, model: 'm' }, api, Buffer.from('{}'))).url.href).toBe(
      url,
    );
  });

  it.each([
    ['openai', 'authorization', 'Bearer k'],
    ['google', 'authorization', 'Bearer k'],
    ['azure', 'api-key', 'k'],
    ['anthropic', 'x-api-key', 'k'],
  ])('to %s has its key in %s, and no such header without a key', async (kind, name, value) => {
    const headersWith = async (key) =>
      (
        await signedRequest(
          { provider: { kind, key, base_url: 'https://x.test' }, model: 'm' },
          'embeddings',
          Buffer.from('{}'),
        )
      ).headers;
    expect(await headersWith('k')).toHaveProperty([name], value);
    expect(await headersWith(undefined)).not.toHaveProperty([name]);
  });
});

describe('a reply', () => {
  it.each([
    ['17', '17'],
    ['Wed, 21 Oct 2026 07:28:00 GMT', 'Wed, 21 Oct 2026 07:28:00 GMT'],
    ['ask again with key abc123', undefined],
  ])('passes on Retry-After: %s as %s', async (given, retryAfter) => {
    const reply = { status: 429, headers: { 'retry-after': given }, body: bodyOf('') };
    await expect(requireSuccess(reply, OPENAI)).rejects.toMatchObject({ rejection: { status: 429, retryAfter } });
  });

  it.each([
    ['<html>', 'not the JSON that was expected'],
    ['{"error":"busy"}', 'not a completion'],
    [`{"choices":${'['.repeat(70)}${']'.repeat(70)}}`, 'not the JSON that was expected'],
  ])('fails for a 200 that is no answer (%#)', (text, cause) => {
    expect(() => chat.answer(parseAnswer(text, limits.jsonDepth))).toThrow(cause);
  });

  it.each([
    ['<html>', 'before it had begun'],
    ['data: {"error":{}}\n\n', 'reported an error'],
    ['data: [1]\n\n', 'not the JSON that was expected'],
  ])('fails for a 200 that is no stream (%#)', async (text, cause) => {
    await expect(openAnswerStream(bodyOf(text), OPENAI, chat.openStream(), limits)).rejects.toMatchObject({
      name: 'ProviderFailure',
      message: expect.stringContaining(cause),
    });
  });
});
