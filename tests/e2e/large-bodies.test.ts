// A large body is parsed and edited in a worker, and a small one in place. Both must give the same result.
import { completion, fails, says } from '../support/chat-scripts';
import { describeEachMode } from '../support/modes';
import { replies } from '../support/native-scripts';
import { CHAT, ProxyRig, request } from '../support/proxy';
import { CARD, EMAIL, HARMLESS, SSN } from '../support/samples';
import { streamed } from '../support/streamed';

const LONG_NUMBER = '12345678901234567891';
/** White space makes a body large without changing what it says. */
const padded = (body) => `${typeof body === 'string' ? body : JSON.stringify(body)}${' '.repeat(300_000)}`;
const asIs = (body) => (typeof body === 'string' ? body : JSON.stringify(body));

describeEachMode('a large body', (running) => {
  const rig = new ProxyRig(running);

  it.each([
    [CHAT, 'mock', { messages: [{ role: 'user', content: `Pay ${CARD} 🎉` }], metadata: { [CARD]: 'x' } }],
    [CHAT, 'claude', { messages: [{ role: 'user', content: `Pay ${CARD}` }] }],
    ['/v1/responses', 'mock', { input: `Pay ${CARD}`, instructions: 'Be brief.' }],
    [
      '/v1/messages',
      'claude',
      {
        messages: [
          {
            role: 'assistant',
            content: [
              { type: 'thinking', thinking: CARD, signature: 's' },
              { type: 'tool_use', id: 'a', name: 'pay', input: { card: CARD } },
            ],
          },
        ],
      },
    ],
  ])('reaches the provider as a small one does (%s at %s)', async (path, provider, fields) => {
    const claude = await rig.addProvider('claude', { kind: 'anthropic', path: '' });
    const mock = provider === 'mock' ? rig.mock : claude;
    mock.script = path === CHAT && provider === 'mock' ? says('Done.') : replies({ says: ['Done.'] });
    for (const form of [asIs, padded])
      expect((await rig.client.post(path, form({ model: `${provider}/m`, ...fields }))).status).toBe(200);
    const [small, large] = mock.calls.map(({ text }) => text);
    expect(large).toBe(small);
    expect(large).toContain('CREDIT_CARD');
    expect(large).not.toContain(CARD);
  });

  it('keeps its long numbers, and so does a large answer', async () => {
    const answer = JSON.stringify(completion({ content: `Use ${CARD}` })).replace(/}$/, `,"serial":${LONG_NUMBER}}`);
    rig.mock.script = (call) => call.json(padded(answer));
    const { text } = await rig.client.post(
      CHAT,
      padded(JSON.stringify(request()).replace(/}$/, `,"seed":${LONG_NUMBER}}`)),
    );
    expect(rig.mock.last.text).toContain(`"seed":${LONG_NUMBER}`);
    expect(text).toBe(answer.replace(CARD, '[REDACTED]'));
  });

  it.each([false, true])('gets its values back in the answer (stream: %s)', async (stream) => {
    await rig.org.addRule({ action: 'REDACT', reversible: true, conditions: { dlp_finding_types: ['EMAIL_ADDRESS'] } });
    rig.mock.script = stream
      ? says('To [EMAIL_', 'ADDRESS_1].')
      : (call) => call.json(padded(completion({ content: 'To [EMAIL_ADDRESS_1].' })));
    const answer = await rig.client.post(CHAT, padded({ ...request(`Write to ${EMAIL}`), stream }));
    expect(rig.mock.last.body.messages[0].content).toBe('Write to [EMAIL_ADDRESS_1]');
    expect(stream ? streamed(answer).content : answer.body.choices[0].message.content).toBe(`To ${EMAIL}.`);
  });

  it.each([
    ['small', asIs],
    ['large', padded],
  ])("gives a fallback that model's own edits (%s)", async (_, form) => {
    const spare = await rig.addProvider('spare');
    await rig.addModel('spare/s');
    await rig.addModel('mock/m', { fallbacks: ['spare/s'] });
    await rig.org.addRule({
      action: 'REDACT',
      conditions: { dlp_finding_types: ['EMAIL_ADDRESS'], providers: ['mock'] },
    });
    rig.mock.script = fails(500);
    await rig.client.post(CHAT, form(request(`${EMAIL} pays ${CARD}`)));
    expect(rig.mock.last.body.messages[0].content).toBe('[REDACTED-EMAIL_ADDRESS] pays [REDACTED-CREDIT_CARD]');
    expect(spare.last.body.messages[0].content).toBe(`${EMAIL} pays [REDACTED-CREDIT_CARD]`);
  });

  it('gives way to a fallback when it is an answer, and not a valid one', async () => {
    await rig.addProvider('spare', { script: says('From the spare.') });
    await rig.addModel('spare/s');
    await rig.addModel('mock/m', { fallbacks: ['spare/s'] });
    rig.mock.script = (call) => call.json(padded({ busy: true }));
    expect((await rig.chat()).body.choices[0].message.content).toBe('From the spare.');
  });

  it.each([
    ['a blocked value', request(`SSN ${SSN}`), 403],
    [
      'a blocked value in a file',
      request({
        messages: [
          {
            role: 'user',
            content: [{ type: 'file', file: { file_data: `data:text/plain;base64,${btoa(`SSN ${SSN}`)}` } }],
          },
        ],
      }),
      403,
    ],
    ['a missing field', { model: 'mock/m' }, 400],
    ['broken JSON', '{"model":"mock/m",}', 400],
    ['deep nesting', `${'['.repeat(70)}${']'.repeat(70)}`, 400],
  ])('is refused for %s as a small one is', async (_, body, status) => {
    const small = await rig.client.post(CHAT, asIs(body));
    expect(small.status).toBe(status);
    expect(await rig.client.post(CHAT, padded(body))).toMatchObject({ status, body: small.body });
    expect(rig.mock.calls).toEqual([]);
  });

  it('can use the approval of the same request, though that has a long number', async () => {
    await rig.org.addRule({ action: 'REQUIRE_APPROVAL', conditions: {} });
    const body = `{"model":"mock/m","messages":[{"role":"user","content":"${HARMLESS}","serial":${LONG_NUMBER}}]}`;
    const { approval_id } = (await rig.client.post(CHAT, body)).body.error;
    await rig.org.admin.post(`/api/admin/approvals/${approval_id}/approve`, {});
    expect((await rig.client.post(CHAT, padded(body), { 'x-approval-id': approval_id })).status).toBe(200);
  });

  it('is read on the other routes too', async () => {
    const data = btoa(`${HARMLESS}\n`.repeat(8000) + `SSN ${SSN}`);
    const verified = await rig.client.post('/api/v1/verify', {
      prompt: HARMLESS,
      attachments: [{ content_type: 'text/plain', data }],
    });
    expect(verified.body).toMatchObject({ decision: 'BLOCKED', detected_entities: [{ type: 'SSN', attachment: 0 }] });
    const redacted = await rig.client.post(
      '/v1/redact',
      padded(`{"policy":{"pii_action":"warn"},"result":{"n":${LONG_NUMBER},"to":"${EMAIL}"}}`),
    );
    expect(redacted.text).toContain(`"redacted_result":{"n":${LONG_NUMBER},"to":"[EMAIL]"}`);
    const validated = await fetch(`${rig.client.url}/validate`, {
      method: 'POST',
      body: padded({ prompt: `Pay ${CARD}`, token: rig.client.key }),
    });
    expect(await validated.json()).toMatchObject({ sanitizedPrompt: 'Pay [CREDIT_CARD]' });
  });
});
