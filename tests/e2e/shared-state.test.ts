import { createHash, randomUUID } from 'node:crypto';
import { runCommand } from '../support/command';
import { eventually } from '../support/eventually';
import { sql, whileDead } from '../support/mesh';
import { describeEachMode } from '../support/modes';
import { CARD, EMAIL, GITHUB_TOKEN, HARMLESS, SSN } from '../support/samples';
import { placesHolding } from '../support/traces';

const APPROVALS = '/api/admin/approvals';
const PHRASE = 'the quince harvest is late';
const HELD = `Tell ${EMAIL} that ${PHRASE}, and pay with ${CARD}`;

describeEachMode(
  'what gateways share',
  (running) => {
    let org, admin, client;
    beforeEach(async () => {
      org = await running.newOrg();
      admin = org.admin;
      client = await org.newKey();
    });

    /** Sends `count` requests at once, spread over the gateways. */
    const spread = (caller, count, send) => {
      const { urls } = running.product;
      return Promise.all(Array.from({ length: count }, (_, index) => send(caller.at(urls[index % urls.length]))));
    };
    const verify = (caller, body, headers) =>
      caller.post('/api/v1/verify', typeof body === 'string' ? { prompt: body } : body, headers);
    const statusesOf = (answers) => answers.map(({ status }) => status).sort();

    describe('approvals', () => {
      beforeEach(() =>
        org.addRule({ conditions: { dlp_finding_types: ['EMAIL_ADDRESS'] }, action: 'REQUIRE_APPROVAL' }),
      );
      const hold = async () => (await verify(client, HELD)).body;
      const repeat = (id, caller = client, prompt = HELD) => verify(caller, prompt, { 'x-approval-id': id });

      it('holds a request, and lets it through once, still redacted', async () => {
        const reviewer = await org.newKey({ role: 'reviewer', name: 'desk' });
        const { approval_id: id, trace_id, output } = await hold();
        const status = (caller) => caller.get(`/api/v1/approvals/status?trace_id=${trace_id}`);
        expect(output).toBe('');
        expect((await reviewer.get(`${APPROVALS}?status=PENDING`)).body.items).toMatchObject([
          { id, trace_id, text: HELD },
        ]);
        expect(await repeat(id)).toMatchObject({ status: 202, body: { approval_id: id } });

        const decisions = await spread(reviewer, 3, (each) =>
          each.post(`${APPROVALS}/${id}/approve`, { note: 'fine' }),
        );
        expect(statusesOf(decisions)).toEqual([200, 409, 409]);
        expect((await reviewer.get(`${APPROVALS}/${id}`)).body).toMatchObject({ text: null, note: 'fine' });
        expect((await status(client)).body).toMatchObject({ effective_status: 'APPROVED', decided_by: 'desk' });
        await eventually(async () =>
          expect((await client.get(`/api/v1/traces/${trace_id}`)).body.approval_status).toBe('APPROVED'),
        );

        const stranger = await org.newKey();
        expect(
          statusesOf([await status(stranger), await repeat(id, stranger), await repeat(id, client, `${HELD}!`)]),
        ).toEqual([202, 202, 404]);
        const repeats = await spread(client, 4, (each) => repeat(id, each));
        expect(statusesOf(repeats)).toEqual([200, 202, 202, 202]);
        expect(repeats.find((each) => each.status === 200).body.output).toBe(HELD.replace(CARD, '[CREDIT_CARD]'));
      });

      it('works on validate, and blocks on the way back', async () => {
        const validate = async (headers) => (await client.post('/validate', { prompt: EMAIL }, headers)).body;
        const { action, approvalId } = await validate();
        expect(action).toBe('escalate');
        await admin.post(`${APPROVALS}/${approvalId}/approve`);
        expect((await validate({ 'x-approval-id': approvalId })).action).toBe('pass');
        expect((await client.post('/validate_output', { output: EMAIL })).body.action).toBe('block');
      });

      it('blocks what was denied, and lets neither the asker nor another organization decide', async () => {
        const { approval_id: id } = (await verify(admin, HELD)).body;
        const deny = async (caller) => (await caller.post(`${APPROVALS}/${id}/deny`, {})).status;
        expect([await deny(admin), await deny(client), await deny((await running.newOrg()).admin)]).toEqual([
          403, 403, 404,
        ]);
        expect(await deny(await org.newKey({ role: 'reviewer' }))).toBe(200);
        expect(await repeat(id, admin)).toMatchObject({
          status: 403,
          body: { reason: 'A reviewer denied this request' },
        });
      });

      it('holds nothing for a dry run, or in monitor mode', async () => {
        expect((await verify(client, { prompt: HELD, dry_run: true })).status).toBe(202);
        await org.configure({ enforcement: 'monitor' });
        expect((await verify(client, HELD)).status).toBe(200);
        expect((await admin.get(APPROVALS)).body.total).toBe(0);
      });

      // Only the mesh has a database that a test can reach.
      if (running.mode === 'mesh') {
        it('expires a request, and erases its text', async () => {
          const { approval_id: id } = await hold();
          await sql(running.product, `UPDATE approval SET expires_at = now() - interval '1 second' WHERE id = $1`, [
            id,
          ]);
          expect((await admin.get(`${APPROVALS}?status=EXPIRED`)).body.items).toMatchObject([
            { id, status: 'PENDING', text: null },
          ]);
          expect((await admin.post(`${APPROVALS}/${id}/approve`)).status).toBe(409);
          expect((await repeat(id)).body).toMatchObject({
            decision: 'PENDING_APPROVAL',
            approval_id: expect.not.stringMatching(id),
          });
          // The admin service sweeps as it starts. Without it, nothing can be held, and nothing that should be goes ahead.
          expect((await whileDead(running.product, 'admin', () => verify(client, HELD))).status).toBe(503);
          await eventually(async () =>
            expect(await sql(running.product, 'SELECT text FROM approval WHERE id = $1', [id])).toEqual([
              { text: null },
            ]),
          );
          await eventually(async () => expect((await admin.get(APPROVALS)).status).toBe(200));
        });
      }
    });

    describe('agents', () => {
      it('holds an agent to its tools, whatever its key claims, even in monitor mode', async () => {
        const agent = await admin.create('/api/admin/agents', { name: 'clerk', allowed_tools: ['search'] });
        const bound = await org.newKey({ agent_id: agent.id });
        await org.configure({ enforcement: 'monitor' });
        const status = async (caller, agent_id, context) =>
          (await verify(caller, { prompt: HARMLESS, agent_id, context })).status;
        expect(await status(client, agent.id, { tool_name: 'search' })).toBe(200);
        expect(await status(client, agent.id, { tool_name: 'search', toolName: 'shell' })).toBe(403);
        expect(await status(client, 'unregistered', { tool_name: 'shell' })).toBe(200);
        expect(await status(bound, 'unregistered', { tool_name: 'shell' })).toBe(403);
        expect((await admin.delete(`/api/admin/agents/${agent.id}`)).status).toBe(409);
      });

      it('counts a monthly cap exactly, on every route, and not for dry runs', async () => {
        const agent = await admin.create('/api/admin/agents', { name: 'clerk', monthly_request_cap: 3 });
        const bound = await org.newKey({ agent_id: agent.id });
        await verify(bound, { prompt: HARMLESS, dry_run: true });
        expect(statusesOf(await spread(bound, 5, (each) => verify(each, HARMLESS)))).toEqual([200, 200, 200, 403, 403]);
        expect((await bound.post('/validate', { prompt: HARMLESS })).body.action).toBe('block');
      });
    });

    describe('limits of a key', () => {
      it('admits exactly its rate in each minute', async () => {
        const key = await org.newKey({ rate_limit_per_minute: 4 });
        const answers = await spread(key, 12, (each) => verify(each, HARMLESS));
        const minuteOf = ({ headers }) => headers.get('x-ratelimit-reset');
        for (const minute of new Set(answers.map(minuteOf))) {
          const within = answers.filter((answer) => minuteOf(answer) === minute);
          expect(within.filter(({ status }) => status === 200)).toHaveLength(Math.min(4, within.length));
        }
        const refused = answers.find(({ status }) => status === 429);
        expect(refused.body.error.code).toBe('RATE_LIMIT_EXCEEDED');
        expect(refused.headers.get('retry-after')).toMatch(/^[1-9]\d?$/);
      });

      it('admits exactly its quota, and more once that is raised', async () => {
        const key = await org.newKey({ monthly_quota: 2 });
        const burst = async () => statusesOf(await spread(key, 4, (each) => verify(each, HARMLESS)));
        expect(await burst()).toEqual([200, 200, 429, 429]);
        await admin.patch(`/api/admin/keys/${key.id}`, { monthly_quota: 3 });
        expect(await burst()).toEqual([200, 429, 429, 429]);
      });
    });

    describe('Idempotency-Key', () => {
      const once = { 'idempotency-key': 'retry-1' };

      it('decides concurrent retries once, for one key and one body', async () => {
        const answers = await spread(client, 8, (each) => verify(each, HELD, once));
        expect(new Set(answers.map(({ text }) => text)).size).toBe(1);
        expect((await verify(client, HARMLESS, once)).status).toBe(409);
        await org.recordOf(await verify(admin, HARMLESS, once));
        expect(await org.records({ action: 'verify' })).toHaveLength(2);
      });

      it('repeats an answer of megabytes', async () => {
        const prompt = Array.from(
          { length: 60_000 },
          (_, index) => `${'x'.repeat(index % 7)} u${index}@example.com`,
        ).join('\n');
        const first = await verify(client, prompt, once);
        expect(first.body.detected_entities).toHaveLength(60_000);
        expect((await verify(client.at(running.product.urls.at(-1)), prompt, once)).text === first.text).toBe(true);
      });

      it('outlives a crash, as a quota does', async () => {
        const { product } = running;
        const key = await org.newKey({ monthly_quota: 2 });
        const first = await verify(key, HELD, once);
        if (running.mode === 'mesh') await whileDead(product, 'gateway-0', async () => undefined);
        else await product.end('SIGKILL').then(() => product.start());
        expect((await verify(key, HELD, once)).body).toEqual(first.body);
        expect((await verify(key, HARMLESS)).status).toBe(429);
      });
    });

    describe('attachments', () => {
      const file = (content_type, content) => ({ content_type, data: Buffer.from(content).toString('base64') });
      const attach = (...attachments) => verify(client, { prompt: HARMLESS, attachments });

      it('says which file holds a value', async () => {
        const { body } = await attach(
          file('text/csv', Buffer.from(`\ufeffmail\r\n${EMAIL}`, 'utf16le')),
          file('text/html', `${'<p>Plain words.</p>'.repeat(2000)}<p>SSN ${SSN.replace('-', '<b>-</b>')}`),
        );
        expect(body.reason).toBe('PII detected: SSN');
        expect(body.detected_entities).toMatchObject([
          { type: 'EMAIL_ADDRESS', attachment: 0 },
          { type: 'SSN', attachment: 1 },
        ]);
      });

      it('blocks a file that would need redacting', async () => {
        expect(await attach(file('application/json', JSON.stringify({ card: CARD })))).toMatchObject({
          status: 403,
          body: { reason: expect.stringContaining('cannot be redacted') },
        });
      });

      it('names a file that it cannot read, and each limit', async () => {
        const plain = file('text/plain', 'a');
        for (const [attachments, problem] of [
          [[plain, { ...plain, data: 'not base64!' }], 'attachments[1].data is not base64'],
          [[file('audio/mpeg', 'a')], 'attachments[0] has a content_type'],
          [[file('text/plain', '\x01\x02\x03\x04')], 'attachments[0] is not text'],
          [Array(21).fill(plain), '20'],
          [[file('text/plain', Buffer.alloc(10 * 2 ** 20 + 1, 'a'))], 'limit of 10485760 bytes'],
        ]) {
          expect(await attach(...attachments)).toMatchObject({
            status: 400,
            body: { error: { code: 'INVALID_ATTACHMENT', message: expect.stringContaining(problem) } },
          });
        }
        expect((await attach(file('text/plain', Buffer.alloc(5 * 2 ** 20, 'a ')))).status).toBe(413);
      });
    });

    it('looks credentials up in a breach index that is imported while it runs', async () => {
      const prompt = `Use ${GITHUB_TOKEN} to push`;
      const importCorpus = (input) =>
        runCommand(['credint', 'import', '-'], { input, env: { SALLYPORT_DATA_DIR: running.product.dataDir } });
      const seen = (count) => `${createHash('sha1').update(GITHUB_TOKEN).digest('hex')}:${count}\r\n`;
      await org.configure({ credint_enabled: true });
      expect(statusesOf([await verify(client, HARMLESS), await verify(client, prompt)])).toEqual([200, 503]);

      expect(await importCorpus(seen(150))).toMatchObject({ status: 0, stdout: expect.stringContaining('Indexed 1 ') });
      expect(await importCorpus(`${seen(1)}oops`)).toMatchObject({
        status: 1,
        stderr: expect.stringContaining('line 2'),
      });
      const answer = await verify(client, prompt);
      expect(answer.body).toMatchObject({
        decision: 'MODIFIED',
        deterministic_results: { blocklist_hits: ['API_KEY:high'] },
      });
      expect((await org.recordOf(answer)).flags).toEqual(['breached_credential']);
      await org.configure({ dlp_sensitivity: 'high' });
      expect((await verify(client, `Use ${btoa(GITHUB_TOKEN)} to push`)).body.reason).toBe('dlp_soft_block');
    });

    it('keeps no text, keyword or provider key in the clear', async () => {
      const [keyword, providerKey, name] = [randomUUID(), randomUUID(), randomUUID()];
      const config = { keywords: [keyword] };
      await admin.create('/api/admin/content-filters', {
        name,
        filter_type: 'keyword_block',
        scope: 'org',
        priority: 1,
        config,
      });
      await admin.create('/api/admin/providers', { name: 'vendor', kind: 'openai', api_key: providerKey });
      await org.addRule({ conditions: { dlp_finding_types: ['EMAIL_ADDRESS'] }, action: 'REQUIRE_APPROVAL' });
      await admin.post(`${org.path}/policy/simulate`, { prompt: HELD });
      await verify(client, keyword, { 'idempotency-key': 'a' });
      await org.recordOf(await verify(client, { prompt: HELD, context: { note: SSN } }, { 'idempotency-key': 'b' }));

      const secrets = [keyword, providerKey, PHRASE, CARD, SSN, EMAIL, GITHUB_TOKEN];
      const records = JSON.stringify(await org.records());
      expect(secrets.filter((secret) => records.includes(secret))).toEqual([]);
      expect(placesHolding(running.product, secrets)).toEqual([]);
      // A name is no secret, and shows that the search reaches the database.
      expect(placesHolding(running.product, [name])).not.toEqual([]);
    });
  },
  { gateways: 2 },
);
