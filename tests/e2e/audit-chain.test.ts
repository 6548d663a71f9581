import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { join } from 'node:path';
import { pipeline } from 'node:stream';
import { Forwarder, Retention } from '@sallyport/audit-service';
import { CheckpointSigner } from '@sallyport/platform/audit-records';
import { newApiKey } from '@sallyport/platform/crypto';
import { Database, openKeyring } from '@sallyport/platform/db';
import { Logger, Settings } from '@sallyport/platform/runtime';
import { Telemetry } from '@sallyport/platform/telemetry';
import { appendRecords } from '../support/audit-log';
import { runCommand } from '../support/command';
import { eventually } from '../support/eventually';
import { databaseUrlOf, sql, whileFrozen } from '../support/mesh';
import { MockProvider } from '../support/mock-provider';
import { describeMode } from '../support/modes';

const LOGS = '/api/admin/audit-logs';
const SINKS = '/api/admin/siem-sinks';
const DAY_MS = 86_400_000;
const masterKey = newApiKey();
const logger = new Logger('test', 'silent');
const upTo = (last, first = 1) => Array.from({ length: last - first + 1 }, (_, index) => first + index);

// A new organization's log has two records: its creation and its key's.
describeMode('a long audit log', { mode: 'mesh', env: { SALLYPORT_MASTER_KEY: masterKey } }, (running) => {
  let database, keyring, org, sink;
  beforeAll(async () => {
    database = Database.at(databaseUrlOf(running.product));
    keyring = await openKeyring(database, () => ({ key: masterKey, origin: 'the test' }));
  });
  afterAll(() => database.close());
  beforeEach(async () => {
    org = await running.newOrg();
    sink = await MockProvider.start((call) => call.json({}));
  });
  afterEach(async () => {
    await sql(running.product, 'DELETE FROM siem_sink');
    sink.close();
  });

  const append = (count, fieldsOf) => appendRecords({ database, keyring, orgId: org.id }, count, fieldsOf);
  const change = (text) => sql(running.product, `${text} AND org_id = $1`, [org.id]);
  const chain = async () => (await org.admin.get(`${LOGS}/verify`)).body;
  const exported = async (query = '') => (await org.admin.get(`${LOGS}/export?${query}`)).text;
  const seqsOf = (text) =>
    text
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).seq);
  const verify = async (args, options) => {
    const { status, stdout } = await runCommand(['audit', 'verify', '--json', ...args], options);
    return { status, ...JSON.parse(stdout) };
  };
  const offline = async (...args) => verify(['-', ...args], { input: await exported() });
  const online = (...args) => verify(args, { env: { SALLYPORT_URL: org.admin.url, SALLYPORT_KEY: org.admin.key } });
  const addSink = (fields) => org.admin.create(SINKS, { name: 'siem', kind: 'webhook', url: sink.url, ...fields });
  const delivered = () => sink.calls.flatMap(({ body }) => body.records.map(({ seq }) => seq));
  const deliveryOf = async ({ id }) => (await org.admin.get(`${SINKS}/${id}`)).body.delivery;

  it('is exported whole, or filtered, and verifies with no server', async () => {
    await append(1200, (index) => ({ user: index % 2 ? 'odd' : 'even' }));
    expect(seqsOf(await exported())).toEqual(upTo(1202));
    expect(seqsOf(await exported('user=odd'))).toEqual(upTo(1202, 4).filter((seq) => seq % 2 === 0));
    expect((await exported('format=csv')).match(/^\d+(?=,)/gm).map(Number)).toEqual(upTo(1202));
    const { public_key } = (await org.admin.get(`${LOGS}/public-key`)).body;
    expect(await offline('--public-key', public_key)).toMatchObject({ status: 0, records: 1202, key_checked: true });
    expect(await online()).toEqual({ status: 0, ok: true, records: 1202 });
    const csv = await runCommand(['audit', 'verify', '-'], { input: await exported('format=csv') });
    expect(csv).toMatchObject({ status: 1, stderr: expect.stringContaining('CSV') });
  });

  it.each([
    ['edited', `UPDATE audit_record SET body = 'spoilt' WHERE seq = 501`, 501],
    ['removed', 'DELETE FROM audit_record WHERE seq = 500', 500],
    ['reordered', 'UPDATE audit_record SET seq = 700 WHERE seq = 7', 7],
    ['cut', 'DELETE FROM audit_record WHERE seq > 590', 591],
  ])('names the place that was %s, in the database and in its export', async (problem, statement, seq) => {
    await append(600);
    await change(statement);
    expect(await online()).toMatchObject({ status: 3, problem, seq, records: seq - 1 });
    expect(await offline()).toMatchObject({ status: 3, seq });
  });

  it('finds and counts a late record by its own time, and notices if its hour is hidden', async () => {
    const times = ['2024-05-01T10:59:59.999Z', '2024-05-01T12:00:00.000Z', '2024-05-01T10:00:00.000Z'];
    const fields = { provider: 'p', model: 'm', usage: { prompt_tokens: 7 }, user: newApiKey().repeat(15) };
    await append(3, (index) => ({ ...fields, timestamp: times[index] }));
    const period = { created_after: '2024-05-01T10:00:00Z', created_before: '2024-05-01T12:00:00Z' };
    expect((await org.records({ ...period, user: fields.user })).map(({ seq }) => seq)).toEqual([5, 3]);
    expect((await org.admin.get(`${LOGS}/counts?${new URLSearchParams(period)}`)).body.hours).toMatchObject([
      { hour: times[2], records: 2, outcomes: { ALLOW: 2 }, models: { 'p/m': 2 }, tokens: { prompt: 14 } },
      { hour: '2024-05-01T11:00:00.000Z', records: 0 },
    ]);
    await change('UPDATE audit_count SET last_seq = 3 WHERE last_seq = 5');
    expect(await chain()).toMatchObject({ problem: 'edited', seq: 5 });
  });

  it("shows a rollback, which leaves a sound chain, by a sink's checkpoint", async () => {
    const made = await addSink();
    await chain();
    const [{ hash }] = await change('SELECT hash FROM audit_chain WHERE seq = 3');
    await append(5);
    await eventually(() => expect(delivered()).toContain(8));
    const file = join(running.product.folder, 'batch.json');
    writeFileSync(file, sink.last.text);
    expect(await online('--checkpoint', file)).toMatchObject({ status: 0, checkpoint_matched: true });
    await change(`DELETE FROM siem_sink WHERE id = '${made.id}'`);
    await change('DELETE FROM audit_record WHERE seq > 3');
    await change(`UPDATE audit_chain SET seq = 3, hash = '${hash}' WHERE true`);
    expect(await chain()).toEqual({ ok: true, records: 3 });
    expect(await online('--checkpoint', file)).toMatchObject({ status: 3, problem: 'cut', seq: 4 });
    await append(9);
    expect(await offline('--checkpoint', file)).toMatchObject({ status: 3, problem: 'diverged' });
  });

  describe('retention', () => {
    const sweep = () => new Retention(database, keyring, logger).sweep(Date.now() + 31 * DAY_MS);
    const keep = (days) => org.admin.patch(`${org.path}/audit-retention`, { days });
    const appendRecent = () => append(2, () => ({ timestamp: new Date(Date.now() + 5 * DAY_MS).toISOString() }));
    const oldest = async () => seqsOf(await exported())[0];

    it('keeps everything until told otherwise, then leaves a chain that verifies', async () => {
      await append(600);
      await sweep();
      expect((await org.admin.get(`${org.path}/audit-retention`)).body).toEqual({ days: null });
      expect([(await keep(0)).status, (await keep(30)).status, await oldest()]).toEqual([400, 200, 1]);
      await appendRecent();
      await Promise.all([sweep(), sweep()]);
      expect(await org.records()).toMatchObject([
        { action: 'audit_records_deleted', details: { first_seq: 1, last_seq: 603 } },
        { seq: 605 },
        { seq: 604 },
      ]);
      expect(await chain()).toEqual({ ok: true, records: 3 });
      expect(await offline()).toMatchObject({ status: 0, first_seq: 604, last_seq: 606 });

      const [{ chain_hash }] = await change('SELECT chain_hash FROM audit_record WHERE seq = 604');
      await change('DELETE FROM audit_record WHERE seq = 604');
      await change(`UPDATE audit_chain SET pruned_seq = 604, pruned_link = '${chain_hash}' WHERE true`);
      expect(await chain()).toMatchObject({ ok: false, problem: 'removed' });
    });

    it('spares a broken record, and what a sink has yet to take', async () => {
      await keep(30);
      await append(3);
      sink.script = (call) => call.json({}, 500);
      await addSink();
      await appendRecent();
      await sweep();
      expect(await oldest()).toBe(7);
      await change('DELETE FROM siem_sink WHERE true');
      await change(`UPDATE audit_record SET outcome = 'BLOCK' WHERE seq = 7`);
      await sweep();
      expect(await chain()).toMatchObject({ problem: 'edited', seq: 7 });
    });
  });

  describe('more replicas', () => {
    const withReplicas = async (count, env, work) => {
      const signer = new CheckpointSigner(keyring.chainMac);
      const all = upTo(count).map(
        () => new Forwarder(database, keyring, signer, logger, new Settings(env), new Telemetry()),
      );
      for (const replica of all) replica.onModuleInit();
      try {
        await work();
      } finally {
        await Promise.all(all.map((replica) => replica.onApplicationShutdown()));
      }
    };
    const onlyReplica = (env, work) => whileFrozen(running.product, 'audit', () => withReplicas(1, env, work));

    it('send each record once and in order, in smaller batches if told to', async () => {
      let isBusy = false;
      let overlaps = 0;
      sink.script = (call) => {
        if (call.body.records.length > 300) return sink.calls.pop().json({}, 413);
        overlaps += Number(isBusy);
        isBusy = true;
        setTimeout(() => ((isBusy = false), call.json({})), 250);
      };
      await append(1500);
      await withReplicas(3, {}, async () => {
        const made = await addSink({ backfill: true });
        await eventually(async () => expect((await deliveryOf(made)).delivered_seq).toBe(1503));
      });
      expect([delivered(), overlaps]).toEqual([upTo(1503), 0]);
    });

    it('check the address at each delivery, and use the outbound proxy', async () => {
      const tunnels = [];
      const proxy = createServer().on('connect', ({ url }, socket) => {
        tunnels.push(`http://${url}`);
        socket.write('HTTP/1.1 200 OK\r\n\r\n');
        pipeline(socket, connect(Number(new URL(sink.url).port), '127.0.0.1'), socket, () => undefined);
      });
      await once(proxy.listen(0, '127.0.0.1').unref(), 'listening');
      const made = await addSink({ enabled: false });
      await chain();
      await onlyReplica({ SALLYPORT_PRIVATE_EGRESS: 'off' }, async () => {
        await change('UPDATE siem_sink SET enabled = true WHERE true');
        await eventually(async () =>
          expect((await deliveryOf(made)).last_error).toMatch(/sink's address is a private/),
        );
        await change('UPDATE siem_sink SET enabled = false WHERE true');
      });
      expect(sink.calls).toEqual([]);
      await onlyReplica({ SALLYPORT_EGRESS_PROXY: `127.0.0.1:${proxy.address().port}` }, async () => {
        await change('UPDATE siem_sink SET enabled = true WHERE true');
        await eventually(() => expect(delivered()).toContain(3));
      });
      expect(tunnels).toEqual([sink.url]);
      proxy.close();
    });
  });
});
