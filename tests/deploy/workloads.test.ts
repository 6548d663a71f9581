// What Helm installed, run from the image's files. Each test goes on from the one before.
import { randomBytes } from 'node:crypto';
import { Client } from 'pg';
import { bodyOf, Caller } from '../support/caller';
import { says } from '../support/chat-scripts';
import { eventually } from '../support/eventually';
import { MockProvider } from '../support/mock-provider';
import { describeWithModels, modelFolder } from '../support/models';
import { CARD } from '../support/samples';
import { render } from './chart';
import { Cluster, type Namespace } from './cluster';
import { LocalNode } from './local-node';
import { type KubeObject, named, valuesOf, workloadOf, workloadsOf } from './objects';
import { type Pod, requireServing } from './pod';

interface Verdict {
  decision: string;
  trace_id: string;
  degraded: string[];
  detected_entities: { type: string }[];
}

const WITH_TLS = {
  tls: { enabled: true },
  models: { download: false, cache: { existingClaim: 'models' } },
  egress: { privateRanges: ['127.0.0.1/32'] },
};
const STATEFUL = ['gateway', 'admin', 'kill-switch', 'audit'];

// A first run may have to compile RE2 for Node 24.
jest.setTimeout(900_000);

function secretOf(name: string, values: Record<string, string>): KubeObject {
  const data = Object.fromEntries(Object.entries(values).map(([key, value]) => [key, btoa(value)]));
  return { apiVersion: 'v1', kind: 'Secret', metadata: { name }, spec: undefined, data };
}

describeWithModels("a release's workloads", () => {
  const cluster = new Cluster();
  let namespace: Namespace;
  let node: LocalNode;
  let provider: MockProvider;
  let keys: Record<string, string>;
  let firstTrace: string;

  const start = (component: string): Pod => node.start(workloadOf(node.objects, component));
  const operator = (): Caller => new Caller(node.pod('gateway').url('http'), keys.SALLYPORT_ADMIN_KEY);
  const printed = (pod: Pod, words: string): Promise<void> => eventually(() => expect(pod.output).toContain(words));
  const verify = (prompt: string) => operator().post<Verdict>('/api/v1/verify', { prompt });
  const proxy = (content: string) =>
    operator().post('/v1/chat/completions', { model: 'mock/any', stream: true, messages: [{ role: 'user', content }] });

  async function install(values: object): Promise<void> {
    await namespace.deploy('install', values);
    node.objects = [...(await namespace.objects()), ...(await namespace.hooks())];
  }

  beforeAll(async () => {
    const starting = cluster.start();
    node = new LocalNode();
    provider = await MockProvider.start(says('Your card is ', CARD.slice(0, 7), CARD.slice(7), '.'));
    await starting;
    namespace = await cluster.namespace('live');
    await install(WITH_TLS);
    keys = valuesOf(named(node.objects, 'Secret/sallyport-keys'));
  });

  afterAll(async () => {
    provider?.close();
    await Promise.all([node?.close(), cluster.stop()]);
  });

  it('wait for the database, and then for the migration, and answer no probe', async () => {
    const waiting = STATEFUL.map(start);
    for (const pod of waiting) await printed(pod, 'cannot connect to the database');
    await node.settle(start('postgresql'));
    for (const pod of waiting) {
      await printed(pod, 'the database lacks 0001_foundation.sql');
      await expect(pod.probe()).rejects.toThrow('ECONNREFUSED');
    }
  });

  it('are let in by the migration, which waits for NATS and may run twice at once', async () => {
    const jobs = [start('migrate'), start('migrate')];
    for (const job of jobs) await printed(job, 'cannot connect to NATS');
    const others = ['nats', 'scanner', 'policy', 'toolguard'].map(start);
    await node.settle(...jobs, ...others, ...STATEFUL.slice(1).map((component) => node.pod(component)));
    const { items } = await eventually(async () =>
      bodyOf(await operator().get<{ items: object[] }>('/api/admin/orgs')),
    );
    expect(items).toHaveLength(1);
  });

  it('decide nothing without the models', async () => {
    const inference = start('inference');
    expect(await inference.ended).toBe(1);
    expect(inference.output).toContain('the models "compact" cannot be used');
    await expect(node.pod('gateway').probe()).rejects.toThrow('NOT_SERVING');
    expect((await verify('Hello')).status).toBe(503);
  });

  it('decide with rules and models, redact a stream, and pass helm test', async () => {
    node.claims.set('models', modelFolder.root);
    await node.settle(start('inference'), node.pod('gateway'));
    const verdict = bodyOf(await verify(`Margaret Okafor paid with ${CARD} today.`));
    expect(verdict).toMatchObject({ decision: 'MODIFIED', degraded: [] });
    expect(verdict.detected_entities.map(({ type }) => type)).toEqual(
      expect.arrayContaining(['PERSON', 'CREDIT_CARD']),
    );
    firstTrace = verdict.trace_id;

    const fields = { name: 'mock', kind: 'openai_compatible', allow_unlisted_models: true, base_url: provider.url };
    await operator().create('/api/admin/providers', fields);
    const { status, text } = await proxy(`Charge ${CARD}.`);
    expect([status, text]).toEqual([200, expect.stringContaining('[REDACTED]')]);
    expect(provider.last.text).toContain('[REDACTED-CREDIT_CARD]');
    const redacted = await operator().post('/v1/redact', { tool_name: 'read', result: CARD, policy_preset: 'finance' });
    expect([redacted.status, redacted.text.includes(CARD)]).toEqual([200, false]);

    const test = start('test');
    await node.settle(test);
    expect(test.output).toContain('decided MODIFIED and recorded it');
  });

  it('serve metrics on the port that each declares', async () => {
    for (const { component } of workloadsOf(node.objects).filter(({ kind }) => kind === 'Deployment')) {
      const answer = await fetch(`${node.pod(component).url('metrics')}/metrics`);
      expect(await answer.text()).toContain('process_resident_memory_bytes');
    }
  });

  it('talk to one another only over TLS', async () => {
    await expect(requireServing(`${node.pod('scanner').address}:50051`)).rejects.toThrow('UNAVAILABLE');

    const database = node.pod('postgresql');
    const query = "SELECT DISTINCT ssl FROM pg_stat_ssl JOIN pg_stat_activity USING (pid) WHERE usename = 'sallyport'";
    expect(database.exec('psql', '--no-psqlrc', '-At', '-c', query)).toBe('t\n');
    const plain = new Client({
      host: database.address,
      user: 'sallyport',
      password: keys.POSTGRES_PASSWORD,
      ssl: false,
    });
    await expect(plain.connect()).rejects.toThrow('no encryption');

    const bus = await (await fetch(`${node.pod('nats').url('monitor')}/varz`)).json();
    expect(bus).toMatchObject({ tls_required: true, tls_verify: true, auth_required: true });
  });

  it('call a replica that was added, and lose no request when the first one stops', async () => {
    const [first, second] = [node.pod('policy'), start('policy')];
    await node.settle(second);
    // Frozen, the first holds each call that it is given, so an answer can only have come through the second.
    const answers: Promise<unknown>[] = [];
    let isAnswered = false;
    process.kill(first.pid as number, 'SIGSTOP');
    try {
      await eventually(() => {
        answers.push(verify('Hello').then(({ status }) => (isAnswered ||= status === 200)));
        expect(isAnswered).toBe(true);
      });
    } finally {
      process.kill(first.pid as number, 'SIGCONT');
    }
    await Promise.all(answers);

    const statuses = new Set<number>();
    const keepAsking = async (): Promise<void> => {
      for (let after = 0; after < 3; after += Number(!first.isRunning)) statuses.add((await verify('Hello')).status);
    };
    const asking = Array.from({ length: 4 }, keepAsking);
    await verify('Hello');
    expect(await first.stop()).toBe(0);
    await Promise.all(asking);
    expect([...statuses]).toEqual([200]);
  });

  it('stop cleanly, the gateway taking requests while it drains', async () => {
    const gateway = node.pod('gateway');
    const stopping = gateway.stop();
    await eventually(async () => expect((await operator().get('/ready')).text).toContain('stopping'));
    expect((await verify('Hello')).status).toBe(200);
    expect(await stopping).toBe(0);
    // NATS's own status after SIGTERM differs between its versions.
    const { nats, ...others } = await node.drain();
    expect(Object.values(others)).toEqual(Array(8).fill(0));
  });

  it('come back from a reinstall over the kept volumes, without TLS or models, with their keys and records', async () => {
    await namespace.uninstall();
    await install({ models: { profile: 'off' }, gateway: { drainMs: 0 }, egress: WITH_TLS.egress });
    const workloads = workloadsOf(node.objects).filter(({ kind }) => kind !== 'Pod');
    await node.settle(...workloads.map((each) => node.start(each)));
    await node.settle(start('test'));
    expect(bodyOf(await operator().get(`/api/v1/traces/${firstTrace}`))).toMatchObject({ decision: 'MODIFIED' });
    expect((await proxy('Hello')).status).toBe(200);
    await node.drain();
  });

  it('take a Secret as people make one, and external servers under another authority', async () => {
    const [token, password] = [
      `1e5${randomBytes(16).toString('hex')}`,
      `it's $(a) "b/c" \\ ${randomBytes(8).toString('hex')}\n`,
    ];
    const mine = secretOf('mine', { ...keys, NATS_TOKEN: `${token}\n`, POSTGRES_PASSWORD: password });
    const servers = [mine, ...(await render({ ...WITH_TLS, keys: { existingSecret: 'mine' } }))];
    // Someone else's NATS asks for no certificate of ours.
    const { data = {} } = named(servers, 'ConfigMap/sallyport-nats');
    data['nats.conf'] = data['nats.conf']?.replace('verify: true', '') ?? '';
    node.objects = servers;
    await node.settle(start('postgresql'), start('nats'), start('migrate'));

    const external = { bundled: false, external: { existingSecret: 'servers' } };
    const values = { keys: { existingSecret: 'mine' }, postgresql: external, nats: external, tls: { enabled: true } };
    const rest = { networkPolicy: { enabled: false }, migration: { waitSeconds: 1 } };
    const given = secretOf('servers', {
      DATABASE_URL: `postgres://sallyport:${encodeURIComponent(password)}@sallyport-postgresql/sallyport?sslmode=verify-full\n`,
      NATS_URL: `tls://${token}@sallyport-nats:4222\n`,
      'ca.crt': valuesOf(named(servers, 'Secret/sallyport-tls'))['ca.crt'] ?? '',
    });
    const migrate = async (more: object): Promise<Pod> => {
      const objects = await render({ ...values, ...rest, ...more }, 'other');
      node.objects = [...servers, given, ...objects];
      return node.start(workloadOf(objects, 'migrate'));
    };
    const distrustful = await migrate({});
    expect(await distrustful.ended).toBe(1);
    expect(distrustful.output).toMatch(/^sallyport: cannot connect to the database.*certificate/m);
    const trusting = await migrate({ extraCa: { existingSecret: 'servers' } });
    expect([await trusting.ended, trusting.output]).toEqual([0, expect.stringContaining('are ready')]);
  });
});
