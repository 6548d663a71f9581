import { createHash, randomUUID } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { canonicalJson } from '@sallyport/platform/audit-records';
import { connect } from 'nats';
import { natsOf, sql } from '../support/mesh';
import { describeEachMode } from '../support/modes';
import { CARD, EMAIL, GITHUB_TOKEN, HARMLESS, SSN } from '../support/samples';

describeEachMode(
  'audit',
  (running) => {
    let org;
    beforeEach(async () => {
      org = await running.newOrg();
    });

    const verify = (prompt, rest = {}, caller = org.admin) => caller.post('/api/v1/verify', { prompt, ...rest });
    const chain = async () => (await org.admin.get('/api/admin/audit-logs/verify')).body;
    const recorded = async (...prompts) => {
      const records = [];
      for (const prompt of prompts) records.push(await org.recordOf(await verify(prompt)));
      return records;
    };

    describe('records', () => {
      it('has the record that an answer vouches for', async () => {
        const client = await org.newKey();
        const answer = await verify(`My SSN is ${SSN}`, {}, client);
        const { seq, integrity_hash, ...record } = await org.recordOf(answer);
        expect(record).toMatchObject({
          action: 'verify',
          outcome: 'BLOCK',
          actor_id: client.id,
          trace_id: answer.body.trace_id,
          findings: [{ type: 'SSN', tier: 1, source: 'user', location: 'prompt', span: { start: 10, end: 21 } }],
        });
        expect(integrity_hash).toBe(answer.body.integrity_hash);
        expect(integrity_hash).toBe(`sha256:${createHash('sha256').update(canonicalJson(record)).digest('hex')}`);
      });

      it('has a change as soon as its call returns, and nothing of one that was refused', async () => {
        const user = await org.admin.create('/api/admin/users', { name: 'ops', email: EMAIL });
        const admin = await org.newKey({ role: 'admin', user_id: user.id });
        const made = await admin.post('/api/admin/groups', { name: 'finance' });
        expect((await admin.post('/api/admin/groups', { name: 'finance' })).status).toBe(409);
        expect(await org.records({ action: 'group_created' })).toMatchObject([
          { request_id: made.requestId, object_id: made.body.id, changed_by: EMAIL },
        ]);
      });

      it('has nothing of a dry run', async () => {
        expect((await verify(`My SSN is ${SSN}`, { dry_run: true })).status).toBe(403);
        const [real] = await recorded(HARMLESS);
        expect(await org.records({ action: 'verify' })).toEqual([real]);
      });

      it('stores labels that PostgreSQL could not hold as text', async () => {
        const context = { 'a\0': '\ud800', note: 'back\\u0000slash', ['__proto__']: 1 };
        const record = await org.recordOf(await verify(HARMLESS, { context, agent_id: 'bot\0' }));
        expect(canonicalJson(record.context)).toBe(canonicalJson(context));
        expect(await chain()).toMatchObject({ ok: true });
      });
    });

    describe('queries', () => {
      it('filters by outcome, finding type and time', async () => {
        const [plain, card, ssn] = await recorded(HARMLESS, `Pay with ${CARD}`, `My SSN is ${SSN}`);
        expect(await org.records({ outcome: 'redact' })).toEqual([card]);
        expect(await org.records({ finding_type: 'ssn', user: '' })).toEqual([ssn]);
        expect(await org.records({ action: 'verify', created_after: card.timestamp })).toEqual([ssn, card]);
        expect(await org.records({ action: 'verify', created_before: card.timestamp })).toEqual([plain]);
        expect(await org.records({ outcome: 'BLOCK', finding_type: 'CREDIT_CARD' })).toEqual([]);
      });

      it('pages through one unbroken chain from every gateway, while records keep arriving', async () => {
        const { urls } = running.product;
        const answers = await Promise.all(
          Array.from({ length: 30 }, (_, index) => verify(HARMLESS, {}, org.admin.at(urls[index % urls.length]))),
        );
        for (const answer of answers) await org.recordOf(answer);
        const { ok, records } = await chain();
        const seen = [];
        for (let cursor = ''; cursor !== null;) {
          const { body } = await org.admin.get(`/api/admin/audit-logs?limit=8&cursor=${cursor}`);
          seen.push(...body.items.map(({ seq }) => seq));
          cursor = body.next_cursor;
          await recorded(HARMLESS);
        }
        expect([ok, records]).toEqual([true, 32]);
        expect(seen).toEqual(Array.from({ length: 32 }, (_, index) => 32 - index));
      });

      it('names a parameter that is wrong', async () => {
        const queries = ['limit=501', 'limit=1.5', 'cursor=x', 'outcome=maybe', 'created_after=soon', 'acton=verify'];
        for (const query of [...queries, 'user=%00', 'action=a&action=b']) {
          const { status, body } = await org.admin.get(`/api/admin/audit-logs?${query}`);
          expect([status, body.detail.split(' ')[0]]).toEqual([400, query.split('=')[0]]);
        }
      });
    });

    describe('traces', () => {
      it('gives a trace with the sensitive values of its context replaced', async () => {
        const context = { ticket: 42, customer: { card: CARD }, [EMAIL]: [GITHUB_TOKEN] };
        const answer = await verify(HARMLESS, { context });
        await org.recordOf(answer);
        const { body } = await org.admin.get(`/api/v1/traces/${answer.body.trace_id}`);
        expect([body.decision, body.context]).toEqual([
          'PASSED',
          { ticket: 42, customer: { card: '[CREDIT_CARD]' }, '[EMAIL_ADDRESS]': ['[API_KEY]'] },
        ]);
      });

      it('shows a client its own traces, and a reviewer all of them', async () => {
        const [one, other, reviewer] = [await org.newKey(), await org.newKey(), await org.newKey({ role: 'reviewer' })];
        const theirs = (await org.recordOf(await verify(HARMLESS, {}, other))).trace_id;
        const own = (await org.recordOf(await verify(HARMLESS, {}, one))).trace_id;
        const listed = async (caller) => (await caller.get('/api/v1/traces')).body.traces.map((each) => each.trace_id);
        expect(await listed(one)).toEqual([own]);
        expect(await listed(reviewer)).toEqual([own, theirs]);
        expect((await one.get(`/api/v1/traces/${theirs}`)).status).toBe(404);
      });
    });

    it('leaves no text, value or key in its records, its output or its data folder', async () => {
      const [words, canary] = [`an unusual plan ${randomUUID()}`, `canary-${randomUUID()}`];
      const client = await org.newKey();
      await org.configure({ canary_tokens: [canary] });
      const prompt = `${words} with ${CARD}, SSN ${SSN} and ${GITHUB_TOKEN}`;
      await client.post('/api/v1/verify', `{"prompt": "${prompt}`);
      const answers = [
        await verify(prompt, { context: { echo: SSN }, agent_id: GITHUB_TOKEN }, client),
        await client.post('/validate', { prompt, token: client.key, tenant: CARD, opts: { debug: true } }),
        await client.post('/validate_output', { output: `${prompt} ${canary}` }),
      ];
      const records = await Promise.all(answers.map((answer) => org.recordOf(answer)));

      const { product } = running;
      const secrets = [words, canary, CARD, SSN, GITHUB_TOKEN, client.key, org.admin.key, product.operatorKey];
      const found = new Set();
      const search = (bytes) => {
        for (const needle of [...secrets, records[0].trace_id]) if (bytes.includes(needle)) found.add(needle);
      };
      for (const entry of readdirSync(product.dataDir, { recursive: true, withFileTypes: true })) {
        try {
          if (entry.isFile()) search(readFileSync(join(entry.parentPath, entry.name)));
        } catch (error) {
          if (error.code !== 'ENOENT') throw error;
        }
      }
      // The trace id shows that the search can see what is stored.
      expect([...found]).toEqual([records[0].trace_id]);
      const shown = JSON.stringify(await org.records()) + product.output;
      expect(secrets.filter((secret) => shown.includes(secret))).toEqual([]);
    });

    if (running.mode !== 'mesh') return;

    describe('tampering in PostgreSQL', () => {
      let records;
      beforeEach(async () => {
        records = await recorded(HARMLESS, `My SSN is ${SSN}`, HARMLESS);
        expect(await chain()).toEqual({ ok: true, records: 5 });
      });
      const run = (text, ...values) => sql(running.product, text, values);

      it.each([
        ['its body', `body = replace(body, '"BLOCK"', '"ALLOW"'), outcome = 'ALLOW'`],
        ['a column that queries read', `finding_types = '{}'`],
        ['its time', `timestamp = timestamp - interval '1 year'`],
        ['its time, to one that is no date', `timestamp = 'infinity'`],
        ['its link', `chain_hash = md5(chain_hash)`],
      ])('names a record after a change to %s', async (_, change) => {
        await run(`UPDATE audit_record SET ${change} WHERE id = $1`, records[1].id);
        expect(await chain()).toEqual({
          ok: false,
          records: 3,
          first_broken: records[1].id,
          problem: 'edited',
          seq: 4,
        });
      });

      it('names the record after one that was removed', async () => {
        await run('DELETE FROM audit_record WHERE id = $1', records[1].id);
        expect(await chain()).toEqual({
          ok: false,
          records: 3,
          first_broken: records[2].id,
          problem: 'removed',
          seq: 4,
        });
      });

      it('notices a chain that was cut short, before and after it grows again', async () => {
        await run('DELETE FROM audit_record WHERE id = $1', records[2].id);
        await run(
          'UPDATE audit_chain SET (seq, hash) = (SELECT seq, chain_hash FROM audit_record WHERE id = $1) WHERE org_id = $2',
          records[1].id,
          org.id,
        );
        expect(await chain()).toEqual({ ok: false, records: 4, first_broken: 'end', problem: 'cut', seq: 5 });
        const [next] = await recorded(HARMLESS);
        expect(await chain()).toMatchObject({ ok: false, records: 4, first_broken: next.id });
      });

      it('notices a chain that was wiped, before and after it grows again', async () => {
        await run('DELETE FROM audit_record WHERE org_id = $1', org.id);
        await run('DELETE FROM audit_chain WHERE org_id = $1', org.id);
        expect(await chain()).toMatchObject({ ok: false, records: 0 });
        const [next] = await recorded(HARMLESS);
        expect(await chain()).toEqual({ ok: false, records: 0, first_broken: next.id, problem: 'removed', seq: 1 });
      });

      it('neither seals nor shows a planted record', async () => {
        const id = randomUUID();
        await run(
          `INSERT INTO audit_record SELECT (json_populate_record(audit_record, $2)).* FROM audit_record WHERE id = $1`,
          records[0].id,
          JSON.stringify({ id, seq: null }),
        );
        expect(await chain()).toEqual({ ok: false, records: 5, first_broken: id, problem: 'planted' });
        expect(await org.records()).toHaveLength(5);
      });
    });

    it('stores a repeated record once, and is not held up by messages that are no records', async () => {
      const [{ seq, integrity_hash, ...record }] = await recorded(HARMLESS);
      const like = (fields) => canonicalJson({ ...record, id: randomUUID(), ...fields });
      const nats = await connect(natsOf(running.product));
      for (const message of [
        canonicalJson(record),
        'not JSON',
        'null',
        like({ finding_counts: 7 }),
        like({ user: {} }),
        like({ matched_rules: 7 }),
        like({ outcome: '\0' }),
        like({ timestamp: '0000-01-01T00:00:00.000Z' }),
      ]) {
        await nats.jetstream().publish('sallyport.audit', message);
      }
      await nats.close();
      await recorded(HARMLESS);
      expect(await chain()).toEqual({ ok: true, records: 4 });
    });
  },
  { gateways: 2, env: { SALLYPORT_LOG_LEVEL: 'debug' } },
);
