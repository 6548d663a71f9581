import { createHmac, randomUUID } from 'node:crypto';
import { readCheckpoint } from '@sallyport/platform/audit-records';
import { eventually } from '../support/eventually';
import { MockProvider } from '../support/mock-provider';
import { describeMode } from '../support/modes';
import { HARMLESS, SSN } from '../support/samples';

const SINKS = '/api/admin/siem-sinks';

describeMode('SIEM sinks', { mode: 'serve', env: { SALLYPORT_PRIVATE_EGRESS: '127.0.0.1' } }, (running) => {
  const secret = randomUUID();
  let org, mock;
  beforeEach(async () => {
    org = await running.newOrg();
    await org.records();
    mock = await MockProvider.start((call) => call.json({}));
  });
  afterEach(async () => {
    for (const { id } of (await org.admin.get(SINKS)).body.items) await org.admin.delete(`${SINKS}/${id}`);
    mock.close();
  });

  const add = (kind, fields) => org.admin.create(SINKS, { name: randomUUID(), kind, url: mock.url, secret, ...fields });
  const decide = async (prompt) => org.recordOf(await org.admin.post('/api/v1/verify', { prompt }));
  const deliveryOf = async ({ id }) => (await org.admin.get(`${SINKS}/${id}`)).body.delivery;
  const callWith = ({ id }) =>
    eventually(() => {
      const call = mock.calls.find(({ text }) => text.includes(id));
      expect(call).toBeDefined();
      return call;
    });

  it('shows the lag of a failing webhook, and goes on from its cursor after a restart', async () => {
    const accepted = [];
    mock.script = (call) => call.json({}, 500);
    const sink = await add('webhook', { url: `${mock.url}/hooks/${secret}` });
    const records = [await decide(HARMLESS), await decide(`My SSN is ${SSN}`)];
    await eventually(async () =>
      expect(await deliveryOf(sink)).toMatchObject({ lag_records: 3, last_error: 'the sink answered 500' }),
    );
    await running.product.end();
    mock.script = (call) => (accepted.push(...call.body.records), call.json({}));
    await running.product.start();
    await eventually(async () =>
      expect(await deliveryOf(sink)).toMatchObject({ delivered_seq: 5, lag_records: 0, failures: 0, last_error: null }),
    );
    expect(accepted).toEqual([expect.objectContaining({ action: 'siem_sink_created' }), ...records]);
    const { headers, text, body } = mock.last;
    expect(headers['x-sallyport-signature']).toBe(`sha256=${createHmac('sha256', secret).update(text).digest('hex')}`);
    expect(readCheckpoint(body.checkpoints[0])).toMatchObject({ org_id: org.id, first_seq: 3, last_seq: 5 });
    expect(text + running.product.output).not.toContain(secret);
  });

  it("speaks Splunk's event collector, while another sink hangs", async () => {
    mock.script = (call) => call.path === '/hangs' || call.json({ text: 'Success', code: 0 });
    const hanging = await add('webhook', { url: `${mock.url}/hangs`, backfill: true });
    await mock.called();
    await add('splunk_hec', { secret: `Splunk ${secret}\n` });
    const record = await decide(HARMLESS);
    const { path, headers, text } = await callWith(record);
    expect([path, headers.authorization]).toEqual(['/services/collector/event', `Splunk ${secret}`]);
    const events = text.split('\n').map((line) => JSON.parse(line));
    const time = Date.parse(record.timestamp) / 1000;
    expect(events).toContainEqual({ time, source: 'sallyport', sourcetype: 'sallyport:audit', event: record });
    expect(readCheckpoint(events.at(-1).event)).toMatchObject({ last_seq: record.seq });
    expect((await deliveryOf(hanging)).delivered_seq).toBe(0);
  });

  it('speaks OTLP, and says when the collector drops records', async () => {
    mock.script = (call) => call.json({ partialSuccess: { rejectedLogRecords: '1' } });
    const sink = await add('otlp');
    const record = await decide(`My SSN is ${SSN}`);
    const { path, headers, body } = await callWith(record);
    expect([path, headers.authorization]).toEqual(['/v1/logs', `Bearer ${secret}`]);
    const log = body.resourceLogs[0].scopeLogs[0].logRecords.at(-2);
    expect(log).toMatchObject({ timeUnixNano: `${Date.parse(record.timestamp)}000000`, severityNumber: 13 });
    expect(JSON.parse(log.body.stringValue)).toEqual(record);
    await eventually(async () =>
      expect(await deliveryOf(sink)).toMatchObject({
        lag_records: 0,
        last_error: expect.stringContaining('dropped 1'),
      }),
    );
  });

  it('names a field that is wrong, and never returns the secret', async () => {
    const wrong = [{ kind: 'syslog' }, { url: 'siem.test' }, { url: 'http://127.0.0.2' }, { secret: 'a\r\nb: c' }];
    for (const fields of wrong) {
      const given = { name: 'siem', kind: 'otlp', url: mock.url, enabled: false, ...fields };
      const { status, body } = await org.admin.post(SINKS, given);
      expect([status, body.detail.split(' ')[0]]).toEqual([400, Object.keys(fields)[0]]);
    }
    const sink = await add('webhook');
    const { body, text } = await org.admin.patch(`${SINKS}/${sink.id}`, { ...sink, name: 'renamed' });
    expect([body.name, body.has_secret, text.includes(secret)]).toEqual(['renamed', true, false]);
  });
});
