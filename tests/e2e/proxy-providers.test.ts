import { newSecret } from '@sallyport/platform/crypto';
import { chunk, fails, says } from '../support/chat-scripts';
import { eventually } from '../support/eventually';
import { describeMode } from '../support/modes';
import { ProxyRig, request } from '../support/proxy';
import { CARD, EMAIL } from '../support/samples';
import { streamed } from '../support/streamed';

const MESSAGE = {
  id: 'msg_1',
  type: 'message',
  role: 'assistant',
  model: 'claude-x',
  content: [],
  usage: { input_tokens: 5, cache_read_input_tokens: 3, output_tokens: 1 },
};

/** The events of one content block of a Messages stream. */
function block(index, content_block, ...deltas) {
  return [
    { type: 'content_block_start', index, content_block },
    ...deltas.map((delta) => ({ type: 'content_block_delta', index, delta })),
    { type: 'content_block_stop', index },
  ];
}

describeMode('providers', { mode: 'serve', env: { SALLYPORT_MODELS: 'off' } }, (running) => {
  const rig = new ProxyRig(running);
  const api_key = newSecret();
  const bearer = { authorization: `Bearer ${api_key}` };

  it.each([
    ['openai', '/v1', '/v1/chat/completions', bearer],
    ['openai_compatible', '/api/v1/', '/api/v1/chat/completions', bearer],
    ['google', '', '/v1beta/openai/chat/completions', bearer],
    ['azure', '', '/openai/v1/chat/completions', { 'api-key': api_key }],
    ['azure', '?api-version=7', '/openai/deployments/m/chat/completions?api-version=7', { 'api-key': api_key }],
    ['anthropic', '', '/v1/messages', { 'x-api-key': api_key, 'anthropic-version': '2023-06-01' }],
  ])("calls %s at '%s' with its own key, and none of the client's headers", async (kind, path, called, expected) => {
    const script = kind === 'anthropic' ? (call) => call.json(MESSAGE) : undefined;
    const provider = await rig.addProvider('p', { kind, path, api_key, script });
    const answer = await rig.chat({ model: 'p/m' }, { 'x-api-key': rig.client.key, cookie: 'a=b' });
    expect([answer.status, provider.last.path]).toEqual([200, called]);
    const general = /^(host|connection|content-.*|user-agent)$/;
    expect(Object.fromEntries(Object.entries(provider.last.headers).filter(([name]) => !general.test(name)))).toEqual(
      expected,
    );
  });

  it('uses one connection for calls that follow each other, streamed or not', async () => {
    const ports = new Set();
    rig.mock.script = (call) => ports.add(call.response.socket.remotePort) && says('Hello')(call);
    for (const stream of [false, true, false, true, false, true]) await rig.chat({ stream });
    // A stream's last bytes may still be on their way when the next call starts.
    expect(ports.size).toBeLessThan(4);
  });

  describe('that refuse or fail', () => {
    it.each([false, true])('pass on a 429 with its Retry-After (stream: %s)', async (stream) => {
      rig.mock.script = fails(429, 'Slow down.', { 'retry-after': '17' });
      const answer = await rig.chat({ stream });
      expect([answer.status, answer.headers.get('retry-after'), answer.body.error.message]).toEqual([
        429,
        '17',
        'Slow down.',
      ]);
      expect(await rig.org.recordOf(answer)).toMatchObject({ error: 'provider_error', provider_status: 429 });
    });

    it.each([400, 401, 500])('never show their key, in a %d or in the log', async (status) => {
      await rig.addProvider('p', { api_key, script: fails(status, `The key ${api_key.slice(0, 20)}... is bad`) });
      const answer = await rig.chat({ model: 'p/m' });
      expect(answer.status).toBe(status === 500 ? 502 : status);
      expect(answer.text + running.product.output).not.toContain(api_key.slice(0, 12));
    });

    it('are not followed to another address', async () => {
      const elsewhere = await rig.addProvider('elsewhere');
      rig.mock.script = fails(307, '', { location: `${elsewhere.url}/v1/chat/completions` });
      expect([(await rig.chat()).status, elsewhere.calls]).toEqual([502, []]);
    });
  });

  describe('of the kind anthropic', () => {
    const fields = {
      model: 'a/claude-x',
      tools: [{ type: 'function', function: { name: 'pay', parameters: { type: 'object' } } }],
      messages: [
        { role: 'system', content: 'Be brief.' },
        { role: 'user', content: `Pay with ${CARD}` },
        { role: 'assistant', tool_calls: [{ id: 'c1', type: 'function', function: { name: 'pay', arguments: '{}' } }] },
        { role: 'tool', tool_call_id: 'c1', content: 'Declined' },
      ],
    };
    const thought = { type: 'thinking', thinking: 'Try again.', signature: 'c2lnbmVk' };
    const use = { type: 'tool_use', id: 'toolu_1', name: 'pay' };
    const script = (call) =>
      call.body.stream
        ? call.end(
            { type: 'message_start', message: MESSAGE },
            { type: 'ping' },
            ...block(
              0,
              { type: 'thinking', thinking: '' },
              { type: 'thinking_delta', thinking: thought.thinking },
              { type: 'signature_delta', signature: thought.signature },
            ),
            ...block(
              1,
              { type: 'text', text: '' },
              ...[`With ${CARD.slice(0, 7)}`, CARD.slice(7)].map((text) => ({ type: 'text_delta', text })),
            ),
            ...block(
              2,
              { ...use, input: {} },
              ...['{"n"', ':2}'].map((partial_json) => ({ type: 'input_json_delta', partial_json })),
            ),
            { type: 'message_delta', delta: { stop_reason: 'tool_use' }, usage: { output_tokens: 9 } },
            { type: 'message_stop' },
          )
        : call.json({
            ...MESSAGE,
            content: [thought, { type: 'text', text: `With ${CARD}` }, { ...use, input: { n: 2 } }],
            stop_reason: 'tool_use',
            usage: { ...MESSAGE.usage, output_tokens: 9 },
          });
    const usage = { prompt_tokens: 8, completion_tokens: 9, total_tokens: 17 };

    it("get their own format, redacted, and answer in OpenAI's, whole and streamed", async () => {
      const provider = await rig.addProvider('a', { kind: 'anthropic', path: '', script });
      const { completions } = rig.openai.chat;
      const whole = await completions.create(fields);
      expect(provider.last.body).toEqual({
        model: 'claude-x',
        max_tokens: 4096,
        system: [{ type: 'text', text: 'Be brief.' }],
        tools: [{ name: 'pay', input_schema: { type: 'object' } }],
        messages: [
          { role: 'user', content: [{ type: 'text', text: 'Pay with [REDACTED-CREDIT_CARD]' }] },
          { role: 'assistant', content: [{ type: 'tool_use', id: 'c1', name: 'pay', input: {} }] },
          { role: 'user', content: [{ type: 'tool_result', tool_use_id: 'c1', content: 'Declined' }] },
        ],
      });
      const joined = await completions
        .stream({ ...fields, stream_options: { include_usage: true } })
        .finalChatCompletion();
      const tool_calls = [{ id: 'toolu_1', function: { name: 'pay', arguments: '{"n":2}' } }];
      const message = { content: 'With [REDACTED]', thinking_blocks: [thought], tool_calls };
      for (const answer of [whole, joined])
        expect(answer).toMatchObject({ model: 'claude-x', usage, choices: [{ finish_reason: 'tool_calls', message }] });

      await completions.create({ ...fields, messages: [fields.messages[1], joined.choices[0].message] });
      expect(provider.last.body.messages[1].content[0]).toEqual(thought);
    });

    it('have their usage recorded, though the client did not ask for it', async () => {
      await rig.addProvider('a', { kind: 'anthropic', path: '', script });
      const answer = await rig.chat({ ...fields, stream: true });
      expect(answer.text).not.toContain('usage');
      expect((await rig.org.recordOf(answer)).usage).toEqual({ ...usage, cached_tokens: 3 });
    });

    it('have their errors translated, in a stream too', async () => {
      const provider = await rig.addProvider('a', { kind: 'anthropic', path: '' });
      const error = { type: 'invalid_request_error', message: 'max_tokens: too large' };
      provider.script = (call) => call.json({ type: 'error', error }, 400);
      expect(await rig.chat(fields)).toMatchObject({ status: 400, body: { error } });
      provider.script = (call) => call.end({ type: 'message_start', message: MESSAGE }, { type: 'error', error });
      expect(streamed(await rig.chat({ ...fields, stream: true })).ending).toBe('error');
      expect((await rig.chat({ ...fields, n: 2 })).status).toBe(400);
      expect(provider.calls).toHaveLength(2);
    });
  });

  describe('with a fallback', () => {
    let spare;
    beforeEach(async () => {
      spare = await rig.addProvider('spare', { script: says('From the spare.') });
      await rig.addModel('spare/s');
      await rig.addModel('mock/m', { fallbacks: ['spare/s'] });
    });
    const leave = async (fields, when) => {
      const leaving = new AbortController();
      const pending = rig.openai.chat.completions.create(request(fields), { signal: leaving.signal });
      await when(pending);
      leaving.abort();
      await pending.catch(() => undefined);
      await rig.mock.last.closed;
      await eventually(async () =>
        expect(await rig.org.records({ action: 'chat_completion' })).toMatchObject([{ error: 'abandoned' }]),
      );
    };

    it.each([
      ['a 500', fails(500)],
      ['a 429', fails(429)],
      ['a closed connection', (call) => call.drop()],
      ['a stream with nothing in it', (call) => call.write('').then(() => call.end())],
    ])('give way after %s', async (_, script) => {
      rig.mock.script = script;
      const answer = await rig.chat({ stream: true });
      expect(streamed(answer)).toMatchObject({ content: 'From the spare.', ending: '[DONE]' });
      expect(await rig.org.recordOf(answer)).toMatchObject({
        provider: 'spare',
        model: 's',
        requested_model: 'mock/m',
        skipped: [{ model: 'mock/m', reason: 'failed' }],
      });
    });

    it('do not give way after a 400, or once the answer has begun', async () => {
      rig.mock.script = fails(400);
      expect((await rig.chat()).status).toBe(400);
      rig.mock.script = (call) => call.end(chunk({ content: 'Once upon ' }));
      expect(streamed(await rig.chat({ stream: true })).ending).toBe('error');
      expect(spare.calls).toEqual([]);
    });

    it.each([false, true])('are hung up on when the client leaves their silence (stream: %s)', async (stream) => {
      rig.mock.script = () => undefined;
      await leave({ stream }, () => rig.mock.called());
      expect(spare.calls).toEqual([]);
    });

    it('are hung up on when the client leaves in the middle of a stream', async () => {
      rig.mock.script = (call) => call.send(chunk({ content: 'Once upon ' }));
      await leave({ stream: true }, (pending) => pending);
      expect(spare.calls).toEqual([]);
    });

    it('each get the request as the rules for that model have it', async () => {
      const redact = (type, provider) =>
        rig.org.addRule({ conditions: { dlp_finding_types: [type], providers: [provider] }, action: 'REDACT' });
      await redact('EMAIL_ADDRESS', 'mock');
      await redact('IP_ADDRESS', 'spare');
      rig.mock.script = fails(500);
      await rig.chat(`Tell ${EMAIL} about 81.2.69.160`);
      expect([rig.mock, spare].map(({ last }) => last.body.messages[0].content)).toEqual([
        'Tell [REDACTED-EMAIL_ADDRESS] about 81.2.69.160',
        `Tell ${EMAIL} about [REDACTED-IP_ADDRESS]`,
      ]);
    });

    it('skip one that a rule forbids', async () => {
      await rig.org.addRule({ conditions: { providers: ['spare'] }, action: 'BLOCK' });
      rig.mock.script = fails(500);
      const answer = await rig.chat();
      expect([answer.status, spare.calls]).toEqual([502, []]);
      expect((await rig.org.recordOf(answer)).skipped[1]).toEqual({ model: 'spare/s', reason: 'policy' });
    });

    it('are taken out when they keep failing, and probed back in', async () => {
      rig.mock.script = fails(500);
      await eventually(async () => {
        const before = rig.mock.calls.length;
        const answer = await rig.chat();
        expect(rig.mock.calls).toHaveLength(before);
        expect((await rig.org.recordOf(answer)).skipped).toEqual([{ model: 'mock/m', reason: 'unhealthy' }]);
      });
      const switches = (await rig.org.admin.get('/api/admin/kill-switch/providers')).body;
      expect(switches.map(({ disabled_count }) => disabled_count)).toEqual([0, 0]);
      rig.mock.script = says('Back again.');
      await eventually(async () => expect((await rig.chat()).text).toContain('Back again.'));
      expect((await rig.chat()).text).toContain('Back again.');
    });
  });

  describe('that a rule routes to', () => {
    let local;
    let rule;
    beforeEach(async () => {
      local = await rig.addProvider('local');
      await rig.addModel('local/small');
      const conditions = { dlp_finding_types: ['EMAIL_ADDRESS'] };
      rule = await rig.org.addRule({ conditions, action: 'ROUTE_TO', route_to: 'local/small' });
    });

    it('get the requests that match, still redacted, and no other', async () => {
      const { headers } = await rig.chat(EMAIL);
      expect([headers.get('x-policy-action'), headers.get('x-matched-rule')]).toEqual(['ROUTE_TO', rule.id]);
      await rig.chat(`${EMAIL} ${CARD}`);
      expect(local.last.body).toEqual({ ...request(`${EMAIL} [REDACTED-CREDIT_CARD]`), model: 'small' });
      await rig.chat();
      expect([local.calls.length, rig.mock.calls.length]).toEqual([2, 1]);
    });

    it('do not hand a request back when they are down or switched off', async () => {
      local.script = fails(500);
      expect((await rig.chat(EMAIL)).status).toBe(502);
      await rig.org.admin.post('/api/admin/kill-switch/providers/local/disable', { reason: 'other' });
      expect((await rig.chat(EMAIL)).status).toBe(503);
      expect(rig.mock.calls).toEqual([]);
    });

    it('are passed over when another rule forbids them', async () => {
      await rig.org.addRule({ conditions: { providers: ['local'] }, action: 'BLOCK' });
      const { status, headers } = await rig.chat(EMAIL);
      expect([status, headers.get('x-policy-action'), local.calls.length]).toEqual([200, 'ALLOW', 0]);
    });
  });
});
