import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packageFile } from '@sallyport/platform/runtime';
import { answers, callsTool, says } from '../support/chat-scripts';
import { runScript } from '../support/command';
import { eventually } from '../support/eventually';
import { whileDead } from '../support/mesh';
import { describeEachMode } from '../support/modes';
import { ProxyRig } from '../support/proxy';
import { CARD, EMAIL, HARMLESS, INJECTION } from '../support/samples';
import { streamed } from '../support/streamed';

const LISTED = ['{"url": "https://api.git', 'hub.com/repos"}'];
const UNLISTED = ['{"url": "https://api.github.com', '.numbat.example/"}'];

/** Answers with several calls, each a name and its arguments. */
function callsTools(...calls: [string, object][]) {
  const tool_calls = calls.map(([name, args], index) => ({
    index,
    id: `call_${index}`,
    type: 'function',
    function: { name, arguments: JSON.stringify(args) },
  }));
  const deltas = tool_calls.map((call) => ({ tool_calls: [call] }));
  return answers({ content: null, tool_calls }, deltas, 'tool_calls');
}

describeEachMode(
  'tool calls through the proxy',
  (running) => {
    const rig = new ProxyRig(running);
    const hold = (tool_policy = {}, settings = {}) =>
      rig.org.configure({ tool_policy: { preset: 'mcp-server', ...tool_policy }, ...settings });

    describe.each([false, true])('with stream %s', (stream) => {
      /** What the client got of the calls, the code of a refusal, and the record. */
      async function ask(script) {
        rig.mock.script = script;
        const answer = await rig.chat({ stream });
        const { args, error } = stream
          ? streamed(answer)
          : { args: answer.body.choices?.[0].message.tool_calls[0].function.arguments ?? '', ...answer.body };
        return { answer, args, code: error?.code, record: await rig.org.recordOf(answer) };
      }
      const refused = { args: '', code: stream ? 'output_blocked' : 'tool_blocked' };

      it('are not judged without a tool policy', async () => {
        const { args, record } = await ask(callsTool('eval', ...UNLISTED));
        expect([args, record.tool_decisions]).toEqual([UNLISTED.join(''), undefined]);
      });

      it('pass unchanged when the policy allows them', async () => {
        await hold();
        expect(await ask(callsTool('get', ...LISTED))).toMatchObject({
          args: LISTED.join(''),
          record: { outcome: 'ALLOW', tool_preset: 'mcp-server', tool_decisions: [{ tool: 'get', action: 'allow' }] },
        });
      });

      it('are kept from the client and the record when it does not', async () => {
        await hold();
        const { answer, record, ...got } = await ask(callsTool('get', ...UNLISTED));
        expect([answer.status, got]).toEqual([stream ? 200 : 403, refused]);
        expect(record).toMatchObject({ outcome: 'BLOCK', tool_decisions: [{ reason: 'domain_not_allowed' }] });
        expect(answer.text + JSON.stringify(record)).not.toMatch(/numbat|github|call_1|\[DONE]/);
      });

      it('are all withheld if one is blocked', async () => {
        await hold();
        expect(await ask(callsTools(['list', {}], ['eval', {}]))).toMatchObject({
          ...refused,
          record: { tool_decisions: [{ tool: 'eval' }, { tool: 'list', action: 'warn' }] },
        });
      });

      it('are blocked if their arguments cannot be read', async () => {
        await hold();
        expect(await ask(callsTool('get', "{url: 'a.example'}"))).toMatchObject({
          ...refused,
          record: { tool_decisions: [{ reason: 'arguments_unreadable' }] },
        });
      });

      it("are judged as the model wrote them, by the organization's own preset", async () => {
        await rig.org.admin.create('/api/admin/tool-presets', { name: 'own', policy: { pii_action: 'block' } });
        const pays = callsTool('pay', `{"card": "${CARD.slice(0, 7)}`, `${CARD.slice(7)}"}`);
        await hold();
        expect((await ask(pays)).args).toBe('{"card": "[REDACTED]"}');
        await hold({ preset: 'own' });
        expect(await ask(pays)).toMatchObject({ ...refused, record: { tool_preset: 'own' } });
      });

      it.each([
        ['warn mode', { mode: 'warn' }, {}],
        ['shadow mode', { mode: 'shadow' }, {}],
        ['monitoring', {}, { enforcement: 'monitor' }],
      ])('go through under %s, and the record says what would have been', async (_, policy, settings) => {
        await hold(policy, settings);
        expect(await ask(callsTool('get', ...UNLISTED))).toMatchObject({
          args: UNLISTED.join(''),
          record: { outcome: 'ALLOW', would_be: 'BLOCK', tool_decisions: [{ original_action: 'block' }] },
        });
      });
    });

    it('need a preset that exists, which then cannot be deleted', async () => {
      const choose = () => rig.org.admin.patch(`${rig.org.path}/dlp-config`, { tool_policy: { preset: 'own' } });
      expect(await choose()).toMatchObject({ status: 400, body: { detail: expect.stringContaining('preset') } });
      const { id } = await rig.org.admin.create('/api/admin/tool-presets', { name: 'own', policy: {} });
      expect((await choose()).status).toBe(200);
      expect((await rig.org.admin.delete(`/api/admin/tool-presets/${id}`)).status).toBe(409);
    });

    it("are guarded by the manual's agent loop", async () => {
      const cwd = realpathSync(mkdtempSync(join(tmpdir(), 'sallyport-agent-')));
      writeFileSync(join(cwd, 'notes.txt'), `Write to ${EMAIL}`);
      writeFileSync(join(cwd, 'page.txt'), INJECTION);
      const reads = ['notes.txt', 'page.txt', '../other.txt'].map((name) => ['read_file', { path: `${cwd}/${name}` }]);
      rig.mock.script = (call) => (call.body.messages.length === 1 ? callsTools(...reads) : says('Done.'))(call);
      const ending = await runScript(packageFile('docs/examples/agent-loop.mjs'), ['mock/m', 'Read.', rig.client.url], {
        cwd,
        env: { SALLYPORT_KEY: rig.client.key },
      }).finally(() => rmSync(cwd, { recursive: true }));
      expect(ending).toEqual({ status: 0, stdout: 'Done.\n', stderr: '' });
      expect(rig.mock.last.body.messages.slice(2).map(({ content }) => content)).toEqual([
        'Write to [EMAIL]',
        expect.stringMatching(/^Withheld: .*prompt_injection_keywords/),
        'Refused: path_not_allowed',
      ]);
    });

    if (running.mode !== 'mesh') return;

    const everyRoute = () =>
      Promise.all([
        rig.client.post('/v1/scan', { content: HARMLESS }),
        rig.client.post('/v1/decide', { tool_name: 'list' }),
        rig.client.post('/v1/redact', { result: HARMLESS }),
      ]);

    it('are refused while toolguard is dead, unless the organization goes ahead without it', async () => {
      await hold();
      rig.mock.script = callsTool('get', ...LISTED);
      const { whole, stream, lenient, routes } = await whileDead(running.product, 'toolguard', async () => {
        const [whole, stream] = await Promise.all([rig.chat(), rig.chat({ stream: true })]);
        await rig.org.configure({ on_detector_failure: 'open' });
        return { whole, stream, lenient: await rig.chat(), routes: await everyRoute() };
      });
      expect(whole).toMatchObject({ status: 503, body: { error: { code: 'inspection_unavailable' } } });
      expect(streamed(stream)).toMatchObject({ args: '', error: { code: 'inspection_unavailable' } });
      expect(lenient.status).toBe(200);
      for (const answer of [whole, stream, lenient])
        expect((await rig.org.recordOf(answer)).degraded).toEqual(['toolguard']);

      expect(routes.map(({ status }) => status)).toEqual([200, 503, 503]);
      expect(routes[1].body.error.code).toBe('service_unavailable');
      expect(await rig.org.recordOf(routes[1])).toMatchObject({ outcome: 'BLOCK', error: expect.any(String) });
      await eventually(async () => expect((await everyRoute()).map(({ status }) => status)).toEqual([200, 200, 200]));
    });

    it('can still be decided while the scanner is dead, though nothing is scanned', async () => {
      const routes = await whileDead(running.product, 'scanner', everyRoute);
      expect(routes.map(({ status }) => status)).toEqual([503, 200, 200]);
      expect(await rig.org.recordOf(routes[0])).toMatchObject({ action: 'scan', outcome: 'BLOCK' });
    });
  },
  { env: { SALLYPORT_MODELS: 'off' } },
);
