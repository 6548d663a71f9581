import { createBrotliCompress, createGzip, gzipSync } from 'node:zlib';
import { answers, callsTool, chunk, completion, fails, says, USAGE, USAGE_CHUNK } from '../support/chat-scripts';
import { describeMode } from '../support/modes';
import { ProxyRig, request } from '../support/proxy';
import { CARD, EMAIL, INJECTION, SSN } from '../support/samples';
import { streamed } from '../support/streamed';

const PAN = ['5555', '5555', '5555', '4444'].join('');
const HIDDEN_CARD = '[REDACTED-CREDIT_CARD]';

describeMode('what the proxy inspects', { mode: 'serve', env: { SALLYPORT_MODELS: 'off' } }, (running) => {
  const rig = new ProxyRig(running);
  const stream = async (fields = {}) => streamed(await rig.chat({ ...fields, stream: true }));
  const messageOf = async (fields) => (await rig.chat(fields)).body.choices[0].message;
  const hideEmails = () =>
    rig.org.addRule({ conditions: { dlp_finding_types: ['EMAIL_ADDRESS'] }, action: 'REDACT', reversible: true });
  const deleteRules = async () => {
    const path = `${rig.org.path}/policy-rules`;
    for (const { id } of (await rig.org.admin.get(path)).body.rules) await rig.org.admin.delete(`${path}/${id}`);
  };

  describe('in a request', () => {
    it('redacts every kind of text field, and changes nothing else', async () => {
      const withValue = (card) => ({
        temperature: 0.2,
        tools: [{ type: 'function', function: { name: 'pay', description: `Pays with ${card}` } }],
        messages: [
          { role: 'system', content: `The house card is ${card}` },
          { role: 'user', content: [{ type: 'text', text: `Mine is ${card}` }] },
          {
            role: 'assistant',
            content: null,
            reasoning_content: `They gave ${card}`,
            refusal: `Not ${card}`,
            tool_calls: [
              { id: 'c1', type: 'function', function: { name: 'pay', arguments: `{"pan":"${card}","qty":2}` } },
            ],
          },
          { role: 'tool', tool_call_id: 'c1', content: `Charged ${card}` },
        ],
      });
      const answer = await rig.chat(withValue(PAN));
      expect(rig.mock.last.body).toEqual({ model: 'm', ...withValue(HIDDEN_CARD) });
      expect(answer.headers.get('x-policy-action')).toBe('REDACT');
      const record = await rig.org.recordOf(answer);
      expect(record.findings.map(({ source }) => source).sort()).toEqual([
        'assistant',
        'reasoning',
        'system',
        'tool_call',
        'tool_description',
        'tool_result',
        'user',
      ]);
      expect(JSON.stringify(record)).not.toContain(PAN);
    });

    it('keeps arguments valid when the value is a number, and other long numbers exact', async () => {
      const tool_calls = [{ id: 'c1', function: { name: 'pay', arguments: `{"pan":${PAN},"qty":2}` } }];
      const body = JSON.stringify(request({ seed: 0, messages: [{ role: 'assistant', tool_calls }] }));
      await rig.client.post('/v1/chat/completions', body.replace('"seed":0', '"seed":9007199254740993'));
      expect(JSON.parse(rig.mock.last.body.messages[0].tool_calls[0].function.arguments)).toEqual({
        pan: HIDDEN_CARD,
        qty: 2,
      });
      expect(rig.mock.last.text).toContain('"seed":9007199254740993');
    });

    it('cuts an injection out of a tool result, and trusts system text', async () => {
      await rig.chat({
        messages: [
          { role: 'system', content: INJECTION },
          { role: 'tool', tool_call_id: 'c1', content: `Sunny.\n\n${INJECTION}\n\nWindy.` },
        ],
      });
      expect(rig.mock.last.body.messages.map(({ content }) => content)).toEqual([
        INJECTION,
        'Sunny.\n\n[REDACTED-PROMPT_INJECTION]\n\nWindy.',
      ]);
    });

    it('drops a field that the provider does not list, and inspects one that it does', async () => {
      const local = await rig.addProvider('local', { extra_fields: ['guide'] });
      const fields = { guide: { hint: CARD }, other: 1 };
      await rig.chat(fields);
      await rig.chat({ ...fields, model: 'local/m' });
      expect(rig.mock.last.body).toEqual(request({ model: 'm' }));
      expect(local.last.body).toEqual(request({ model: 'm', guide: { hint: HIDDEN_CARD } }));
    });

    it('names an image as unread, and blocks it if the organization says so', async () => {
      const messages = [
        { role: 'user', content: [{ type: 'image_url', image_url: { url: `${rig.mock.url}/a.png` } }] },
      ];
      expect((await rig.org.recordOf(await rig.chat({ messages }))).uninspected).toEqual([
        'messages[0].content[0]: image',
      ]);
      await rig.org.configure({ on_uninspectable: 'block' });
      expect(await rig.chat({ messages })).toMatchObject({
        status: 403,
        body: { error: { param: 'messages[0].content[0]' } },
      });
      expect(rig.mock.calls).toHaveLength(1);
    });

    it('blocks a text file that would need redacting', async () => {
      const withFile = (text) => ({
        messages: [
          { role: 'user', content: [{ type: 'file', file: { file_data: `data:text/plain;base64,${btoa(text)}` } }] },
        ],
      });
      expect([(await rig.chat(withFile('Hello'))).status, (await rig.chat(withFile(CARD))).status]).toEqual([200, 403]);
    });

    it("adds the organization's instructions and its token budget", async () => {
      await rig.org.configure({ max_tokens_limit: 100 });
      const filter = { name: 'f', filter_type: 'custom_instruction', scope: 'org', priority: 1 };
      await rig.org.admin.create('/api/admin/content-filters', { ...filter, config: { instruction: 'Be brief.' } });
      for (const max_tokens of [undefined, 20, 500]) await rig.chat({ max_tokens });
      expect(rig.mock.calls.map(({ body }) => body.max_tokens)).toEqual([100, 20, 100]);
      expect(rig.mock.last.body.messages[0]).toEqual({ role: 'system', content: 'Be brief.' });
    });
  });

  describe('in a stream', () => {
    it('lets out no digit of a card that comes in two pieces', async () => {
      rig.mock.script = says('Use 5555 5555 55', '55 4444 today');
      const { content, deltas, ending } = await stream();
      expect([content, ending]).toEqual(['Use [REDACTED] today', '[DONE]']);
      expect(JSON.stringify(deltas)).not.toMatch(/\d/);
    });

    it('keeps the choices and the reasoning apart', async () => {
      const [start, end] = [PAN.slice(0, 7), PAN.slice(7)];
      rig.mock.script = (call) =>
        call.end(
          chunk({ reasoning_content: `Think ${start}` }),
          chunk({ content: `Second ${start}` }, null, 1),
          chunk({ reasoning_content: end }),
          chunk({ content: 'First' }, 'stop'),
          chunk({ content: end }, 'stop', 1),
          '[DONE]',
        );
      const choices = (await stream({ n: 2 })).chunks.flatMap((each) => each.choices);
      const joined = (at, field) => choices.map(({ index, delta }) => (index === at && delta[field]) || '').join('');
      expect([joined(0, 'reasoning_content'), joined(0, 'content'), joined(1, 'content')]).toEqual([
        'Think [REDACTED]',
        'First',
        'Second [REDACTED]',
      ]);
    });

    it('reads any legal framing, with a read that ends inside a character', async () => {
      const events = [chunk({ content: 'Hello, and ' }), chunk({ content: `café ${CARD}` }, 'stop')];
      const text = `: hello\r\n\r\n${events.map((each) => `data:${JSON.stringify(each)}\r\n: note\r\n\r\n`).join('')}`;
      const bytes = Buffer.from(`${text}data:[DONE]\r\n\r\n`);
      const cut = bytes.indexOf('é') + 1;
      rig.mock.script = (call) => call.write(bytes.subarray(0, cut));
      let content = '';
      for await (const { choices } of await rig.openai.chat.completions.create(request({ stream: true }))) {
        // The first chunk shows that the gateway has read up to the cut.
        if (!rig.mock.last.response.writableEnded) rig.mock.last.response.end(bytes.subarray(cut));
        content += choices[0].delta.content ?? '';
      }
      expect(content).toBe('Hello, and café [REDACTED]');
    });

    it('reads a compressed answer', async () => {
      rig.mock.script = ({ response }) =>
        response
          .writeHead(200, { 'content-type': 'text/event-stream', 'content-encoding': 'gzip' })
          .end(gzipSync(`data: ${JSON.stringify(chunk({ content: CARD }, 'stop'))}\n\n`));
      expect(await stream()).toMatchObject({ content: '[REDACTED]', ending: '[DONE]' });
    });

    it.each([
      ['gzip', createGzip],
      ['br', createBrotliCompress],
    ])('goes on serving after a stream in %s whose end comes later than its last event', async (name, compressor) => {
      const packer = compressor();
      rig.mock.script = ({ response }) => {
        packer.pipe(response.writeHead(200, { 'content-type': 'text/event-stream', 'content-encoding': name }));
        packer.write(`data: ${JSON.stringify(chunk({ content: CARD }, 'stop'))}\n\ndata: [DONE]\n\n`);
        packer.flush();
      };
      expect(await stream()).toMatchObject({ content: '[REDACTED]', ending: '[DONE]' });
      packer.end();
      await rig.mock.last.closed;
      rig.mock.script = says('Still here.');
      expect(await stream()).toMatchObject({ content: 'Still here.' });
    });

    it('makes a stream of an answer that comes whole', async () => {
      rig.mock.script = (call) => call.json(completion({ content: `Use ${CARD}` }));
      expect(await stream()).toMatchObject({ content: 'Use [REDACTED]', ending: '[DONE]' });
    });

    it('ends in an error, and drops the held text, when the provider drops the socket', async () => {
      rig.mock.script = async (call) => {
        await call.send(chunk({ content: 'The card is ' }), chunk({ content: CARD.slice(0, 9) }));
        call.response.socket.end();
      };
      const answer = await rig.chat({ stream: true });
      expect(streamed(answer)).toMatchObject({ ending: 'error', error: { code: 'provider_error' } });
      expect(streamed(answer).content).not.toMatch(/\d/);
      expect(answer.text).not.toContain('[DONE]');
      expect(await rig.org.recordOf(answer)).toMatchObject({ error: 'provider_error' });
    });

    it('ends by itself when the provider has finished and stays connected', async () => {
      rig.mock.script = (call) => call.send(chunk({ content: 'Call 555' }, 'stop'), USAGE_CHUNK);
      const { content, chunks, ending } = await stream({ stream_options: { include_usage: true } });
      expect([content, chunks.at(-1).usage, ending]).toEqual(['Call 555', USAGE, '[DONE]']);
      await rig.mock.last.closed;
    });

    it('holds nothing back when no rule reads responses', async () => {
      await deleteRules();
      const first = chunk({ content: CARD.slice(0, 9) });
      rig.mock.script = (call) => call.send(first);
      const chunks = (await rig.openai.chat.completions.create(request({ stream: true })))[Symbol.asyncIterator]();
      expect((await chunks.next()).value).toEqual(first);
      await chunks.return();
    });
  });

  describe('in a response', () => {
    it('drops logprobs while a rule reads responses, and only then', async () => {
      const logprobs = { content: [{ token: PAN.slice(0, 6), logprob: -0.1 }] };
      const withTokens = (answer) => ({ ...answer, choices: [{ ...answer.choices[0], logprobs }] });
      rig.mock.script = (call) =>
        call.body.stream
          ? call.end(withTokens(chunk({ content: PAN }, 'stop')), '[DONE]')
          : call.json(withTokens(completion({ content: PAN })));
      const shown = async () =>
        (await Promise.all([false, true].map((each) => rig.chat({ stream: each, logprobs: true })))).map(({ text }) =>
          text.includes('"token"'),
        );
      expect(await shown()).toEqual([false, false]);
      await deleteRules();
      expect(await shown()).toEqual([true, true]);
    });

    it('blocks a canary, and repeats no part of it', async () => {
      await deleteRules();
      await rig.org.configure({ canary_tokens: ['zq7-lantern-4471-orchid'] });
      rig.mock.script = says('My orders say zq7-lan', 'tern-4471-orchid, and more.');
      const [whole, pieces] = [await rig.chat(), await rig.chat({ stream: true })];
      expect([whole.status, streamed(pieces).ending]).toEqual([403, 'output_blocked']);
      expect(whole.text + pieces.text).not.toMatch(/zq7|orchid/);
      expect(await rig.org.recordOf(pieces)).toMatchObject({ outcome: 'BLOCK' });
    });

    it("redacts what a provider's refusal quotes", async () => {
      rig.mock.script = fails(400, `Cannot use ${CARD} here`);
      expect(await rig.chat()).toMatchObject({
        status: 400,
        body: { error: { message: 'Cannot use [REDACTED] here' } },
      });
    });

    it('changes nothing in monitor mode, and records what it would have done', async () => {
      await rig.org.configure({ enforcement: 'monitor' });
      rig.mock.script = says('Use ', CARD);
      const answer = await rig.chat({ stream: true, messages: [{ role: 'user', content: SSN }] });
      expect([rig.mock.last.body.messages[0].content, streamed(answer).content]).toEqual([SSN, `Use ${CARD}`]);
      expect(await rig.org.recordOf(answer)).toMatchObject({ would_be: 'BLOCK' });
    });
  });

  describe('reversible redaction', () => {
    it('puts the value back in arguments that are cut inside its placeholder', async () => {
      await hideEmails();
      rig.mock.script = callsTool('send', '{"to":"[EMAIL_AD', 'DRESS_1]"}');
      const { args } = await stream({ messages: [{ role: 'user', content: `Write to ${EMAIL}` }] });
      expect(JSON.parse(args)).toEqual({ to: EMAIL });
    });

    it('numbers each distinct value, skips a number in use, and still redacts what the model adds', async () => {
      await hideEmails();
      const other = `other-${EMAIL}`;
      const messages = [{ role: 'user', content: `[EMAIL_ADDRESS_1] or ${EMAIL} or ${other} or ${EMAIL}` }];
      rig.mock.script = says('[EMAIL_ADDRESS_3], [EMAIL_ADDRESS_', `2], [EMAIL_ADDRESS_1] and new-${EMAIL}`);
      const restored = `${other}, ${EMAIL}, [EMAIL_ADDRESS_1] and [REDACTED]`;
      expect([(await messageOf({ messages })).content, (await stream({ messages })).content]).toEqual([
        restored,
        restored,
      ]);
      expect(rig.mock.last.body.messages[0].content).toBe(
        '[EMAIL_ADDRESS_1] or [EMAIL_ADDRESS_2] or [EMAIL_ADDRESS_3] or [EMAIL_ADDRESS_2]',
      );
    });

    it("never gives one request's value to another", async () => {
      await hideEmails();
      rig.mock.script = says('[EMAIL_ADDRESS_1]');
      expect((await messageOf(EMAIL)).content).toBe(EMAIL);
      expect((await messageOf()).content).toBe('[EMAIL_ADDRESS_1]');
    });
  });

  describe('signed reasoning', () => {
    // The signature would be a finding anywhere else.
    const signed = (thinking) => ({ type: 'thinking', thinking, signature: Buffer.from(CARD).toString('base64') });

    it('goes to the provider unchanged, or not at all', async () => {
      const thinking_blocks = [signed('All is well.'), signed(`They gave ${CARD}`)];
      await rig.chat({ messages: [{ role: 'assistant', content: 'Done.', thinking_blocks }] });
      expect(rig.mock.last.body.messages[0].thinking_blocks).toEqual([thinking_blocks[0]]);
    });

    it('comes back unchanged and unrestored, or not at all', async () => {
      await hideEmails();
      const messages = [{ role: 'user', content: EMAIL }];
      const thinking_blocks = [signed('Write to [EMAIL_ADDRESS_1]'), signed(`I know ${CARD}`)];
      const deltas = thinking_blocks.map((block) => ({ thinking_blocks: [block] }));
      rig.mock.script = answers({ content: '', thinking_blocks }, deltas);
      expect((await messageOf({ messages })).thinking_blocks).toEqual([thinking_blocks[0]]);
      expect((await stream({ messages })).deltas.flatMap((delta) => delta.thinking_blocks ?? [])).toEqual([
        thinking_blocks[0],
      ]);
    });
  });

  it('leaves records that a draft rule can be replayed over, by direction and by model', async () => {
    const inPrompt = await rig.chat(EMAIL);
    rig.mock.script = says('Use ', CARD);
    const inResponse = await rig.chat({ model: 'mock/other', stream: true });
    await rig.org.recordOf(inResponse);
    const backtest = async (conditions) =>
      (await rig.org.admin.post(`${rig.org.path}/policy/backtest`, { rule: { action: 'BLOCK', conditions } })).body;
    const only = ({ requestId }) => ({ evaluated: 2, matched: 1, changed: 1, not_inspected: 0, samples: [requestId] });
    expect(await backtest({ dlp_finding_types: ['EMAIL_ADDRESS'] })).toEqual(only(inPrompt));
    expect(await backtest({ dlp_categories: ['financial'], dlp_locations: ['response'] })).toEqual(only(inResponse));
    expect(await backtest({ models: ['mock/other'] })).toEqual(only(inResponse));
    expect(await backtest({ dlp_categories: ['financial'], dlp_locations: ['prompt'] })).toMatchObject({ matched: 0 });
  });
});
