import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { pipeline } from 'node:stream';
import { newSecret } from '@sallyport/platform/crypto';
import { Caller } from '../support/caller';
import { chunk, says } from '../support/chat-scripts';
import { runCommand } from '../support/command';
import { eventually } from '../support/eventually';
import { describeMode } from '../support/modes';
import { operatorOf } from '../support/org';
import { CHAT, ProxyRig, request } from '../support/proxy';
import { streamed } from '../support/streamed';

const env = {
  SALLYPORT_MODELS: 'off',
  SALLYPORT_PROVIDER_FIRST_BYTE_TIMEOUT_MS: '2000',
  SALLYPORT_PROVIDER_IDLE_TIMEOUT_MS: '2000',
  SALLYPORT_GOOGLE_API_KEY: newSecret(),
  OPENAI_API_KEY: newSecret(),
};

// The tests restart one product with other settings, in order.
describeMode('running the proxy', { mode: 'serve', env }, (running) => {
  const rig = new ProxyRig(running);

  /** Points the provider from the environment at the mock, and gives the key that arrives there. */
  const keyOfGoogle = async () => {
    const operator = operatorOf(running.product);
    const { items } = (await operator.get('/api/admin/providers')).body;
    expect(items).toMatchObject([{ name: 'google', kind: 'google', allow_unlisted_models: true }]);
    const moved = await operator.patch(`/api/admin/providers/${items[0].id}`, { base_url: rig.mock.url });
    expect(moved.body.base_url).toBe(rig.mock.url);
    await operator.post(CHAT, request({ model: 'gemini-x' }));
    return rig.mock.last.headers.authorization;
  };

  it("registers a provider from its own variable, and none from a vendor's", async () => {
    expect(await keyOfGoogle()).toBe(`Bearer ${env.SALLYPORT_GOOGLE_API_KEY}`);
  });

  it('gives up on a silent provider, and tries a fallback only if nothing has been sent', async () => {
    await rig.addProvider('spare', { script: says('From the spare.') });
    await rig.addModel('spare/s');
    for (const name of ['mock/backed', 'mock/stalling']) await rig.addModel(name, { fallbacks: ['spare/s'] });
    rig.mock.script = (call) => call.body.stream && call.send(chunk({ content: 'Once upon ' }));
    const [alone, backed, stalling] = await Promise.all([
      rig.chat(),
      rig.chat({ model: 'mock/backed' }),
      rig.chat({ model: 'mock/stalling', stream: true }),
    ]);
    expect(alone).toMatchObject({ status: 502, text: expect.stringContaining('did not start to answer in time') });
    expect(backed.body.choices[0].message.content).toBe('From the spare.');
    expect(streamed(stalling)).toMatchObject({
      ending: 'error',
      error: { message: expect.stringContaining('fell silent') },
    });
    await Promise.all(rig.mock.calls.map(({ closed }) => closed));
  });

  describe('behind an outbound proxy', () => {
    const tunnels = [];
    let isRefusing = false;
    const proxy = createServer().on('connect', ({ url, headers }, socket) => {
      tunnels.push([url, headers['proxy-authorization']]);
      if (isRefusing) return socket.end('HTTP/1.1 403 Forbidden\r\n\r\n');
      socket.write('HTTP/1.1 200 OK\r\n\r\n');
      pipeline(socket, connect(Number(new URL(rig.mock.url).port), '127.0.0.1'), socket, () => undefined);
    });
    const password = newSecret();
    const newKey = newSecret();
    beforeAll(async () => {
      await once(proxy.listen(0, '127.0.0.1'), 'listening');
      await running.product.end();
      await running.product.start({
        SALLYPORT_EGRESS_PROXY: `http://gateway:${password}@127.0.0.1:${proxy.address().port}`,
        SALLYPORT_GOOGLE_API_KEY: newKey,
        SALLYPORT_PROVIDER_FIRST_BYTE_TIMEOUT_MS: undefined,
        SALLYPORT_PROVIDER_IDLE_TIMEOUT_MS: undefined,
      });
    });
    afterAll(() => void proxy.close());

    it('leaves names to it, and gives its password to it alone', async () => {
      const host = `localhost:${new URL(rig.mock.url).port}`;
      const provider = { name: 'named', kind: 'openai', base_url: `http://${host}/v1`, allow_unlisted_models: true };
      await rig.org.admin.create('/api/admin/providers', provider);
      expect(streamed(await rig.chat({ model: 'named/m', stream: true })).content).toBe('Hello there.');
      expect(tunnels).toEqual([[host, `Basic ${btoa(`gateway:${password}`)}`]]);
      expect(rig.mock.last.headers).not.toHaveProperty('proxy-authorization');
    });

    it('says that it refused, and does not go round it', async () => {
      isRefusing = true;
      const answer = await rig.chat().finally(() => (isRefusing = false));
      expect(answer).toMatchObject({ status: 502, text: expect.stringContaining('the outbound proxy answered 403') });
      expect(rig.mock.calls).toEqual([]);
    });

    it("has taken a provider's new key from the environment", async () => {
      expect(await keyOfGoogle()).toBe(`Bearer ${newKey}`);
    });

    it('on SIGTERM finishes a stream, cuts off one that never ends, and keeps both records and the kill switch', async () => {
      const { product } = running;
      rig.mock.script = (call) => call.send(chunk({ content: 'Once upon ' }));
      const pending = ['mock/short', 'mock/endless'].map((model) => rig.chat({ model, stream: true }));
      await eventually(() => expect(rig.mock.calls).toHaveLength(2));
      await rig.org.admin.post('/api/admin/kill-switch/providers/mock/disable', { reason: 'maintenance' });
      const ending = product.end();
      await eventually(() => expect(new Caller(product.url).get('/health')).rejects.toThrow());
      await rig.mock.calls
        .find(({ body }) => body.model === 'short')
        .end(chunk({ content: 'a time.' }, 'stop'), '[DONE]');

      const [short, endless] = await Promise.all(pending);
      expect(streamed(short)).toMatchObject({ content: 'Once upon a time.', ending: '[DONE]' });
      expect(streamed(endless)).toMatchObject({ ending: 'error', error: { code: 'gateway_stopping' } });
      expect(await ending).toBe(0);
      await product.start();
      expect(await rig.org.recordOf(short)).not.toHaveProperty('error');
      expect(await rig.org.recordOf(endless)).toMatchObject({ error: 'gateway_stopping' });
      expect((await rig.chat()).body.error.code).toBe('provider_unavailable');
    });
  });

  it('shows a block, a redacted stream and a round trip in `sallyport demo`, and leaves no file', async () => {
    const { folder } = running.product;
    const before = readdirSync(folder);
    const { status, stdout, stderr } = await runCommand(['demo'], { cwd: folder, env: { TMPDIR: folder } });
    expect([status, stderr, readdirSync(folder)]).toEqual([0, '', before]);
    const shown = (label) =>
      Array.from(stdout.matchAll(new RegExp(`${label} +(.*)`, 'g')), ([, text]) => text.replaceAll('" "', ''));
    expect(stdout).toContain('a script, not a model');
    expect(shown('The provider got')).toEqual([
      '(nothing)',
      expect.any(String),
      'Send the invoice to [EMAIL_ADDRESS_1]',
    ]);
    expect(shown('You got')).toEqual([
      expect.stringMatching(/^403 .*policy_blocked/),
      '"The card on file is [REDACTED], and it is still valid."',
      '"I sent it to billing@example.com just now."',
    ]);
  });
});
