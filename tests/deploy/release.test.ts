import { packageFile } from '@sallyport/platform/runtime';
import { render, valuesIn } from './chart';
import { Cluster, listOf, type Namespace } from './cluster';
import { EVERYTHING } from './everything';
import { OVERLAYS } from './kustomize';
import { idOf, type KubeObject, named, ofKind, valuesOf, workloadOf, workloadsOf } from './objects';

const cluster = new Cluster();
beforeAll(() => cluster.start());
afterAll(() => cluster.stop());

/** The server has no PodMonitor type, which is the Prometheus Operator's. */
const INSTALLABLE = { ...EVERYTHING, telemetry: { otlp: EVERYTHING.telemetry.otlp } };
const DRY_RUN = ['create', '--dry-run=server', '--warnings-as-errors', '--filename', '-'];

describe('a release with no values', () => {
  let namespace: Namespace;
  let first: KubeObject[];
  const keysIn = (objects: KubeObject[]): object => valuesOf(named(objects, 'Secret/sallyport-keys'));

  it('installs, with keys of its own and notes that name what is there', async () => {
    namespace = await cluster.namespace('plain');
    const notes = await namespace.deploy('install');
    first = await namespace.objects();
    expect(new Set(Object.values(keysIn(first)).filter((key) => /^\w{48}$/.test(key))).size).toBe(5);
    expect(first.map(idOf)).toEqual(
      expect.arrayContaining(['StatefulSet/sallyport-nats', 'StatefulSet/sallyport-postgresql']),
    );

    expect(notes).toContain(`the image ${workloadOf(first, 'gateway').container.image}. `);
    const mentioned = Array.from(
      notes.matchAll(/ (deployment|service)\/(\S+)/g),
      ([, kind, name]) => `${kind}/${name}`,
    );
    expect((await namespace.run('kubectl', ['get', '--output=name', ...mentioned])).trim().split('\n')).toHaveLength(2);
    const [, secret = '', path] = /get secret (\S+) -o jsonpath='(.*?)'/.exec(notes) ?? [];
    const printed = await namespace.run('kubectl', ['get', 'secret', secret, `--output=jsonpath=${path}`]);
    expect(keysIn(first)).toHaveProperty('SALLYPORT_ADMIN_KEY', atob(printed));
  });

  it('keeps its keys and certificates through upgrades, and runs a new migration job for each', async () => {
    const values = { tls: { enabled: true }, image: { tag: 'next' } };
    await namespace.deploy('upgrade', values);
    const second = await namespace.objects();
    await namespace.deploy('upgrade', values);
    const third = await namespace.objects();
    expect(keysIn(third)).toEqual(keysIn(first));
    expect(named(third, 'Secret/sallyport-tls').data).toEqual(named(second, 'Secret/sallyport-tls').data);
    const jobs = [first, second, third].flatMap((objects) => ofKind(objects, 'Job').map(idOf));
    expect([jobs.length, new Set(jobs).size]).toEqual([3, 3]);
    // Nothing would restart.
    expect(workloadsOf(ofKind(third, 'Deployment'))).toEqual(workloadsOf(ofKind(second, 'Deployment')));
  });

  it("keeps the certificate's Secret when that becomes the operator's own", async () => {
    const { data } = named(await namespace.objects(), 'Secret/sallyport-tls');
    await namespace.deploy('upgrade', { tls: { enabled: true, existingSecret: 'sallyport-tls' } });
    expect(named(await namespace.objects(), 'Secret/sallyport-tls').data).toEqual(data);
  });

  it('leaves only its keys and certificate when uninstalled', async () => {
    await namespace.uninstall();
    expect((await namespace.objects()).map(idOf)).toEqual(['Secret/sallyport-keys', 'Secret/sallyport-tls']);
  });

  it('refuses to make a new master key for a database that was kept', async () => {
    const spec = { accessModes: ['ReadWriteOnce'], resources: { requests: { storage: '1Gi' } } };
    const metadata = { name: 'data-sallyport-postgresql-0' };
    await namespace.create({ apiVersion: 'v1', kind: 'PersistentVolumeClaim', metadata, spec });
    await namespace.run('kubectl', ['delete', 'secret', 'sallyport-keys']);
    await expect(namespace.deploy('install')).rejects.toThrow(/with its master key is gone.*keys\.existingSecret/);
  });
});

it('installs nothing when a value is bad, or an existing Secret is not what it must be', async () => {
  const namespace = await cluster.namespace('refused');
  await expect(namespace.deploy('install', { tls: { enabeld: true } })).rejects.toThrow(/'\/tls'.*'enabeld'/);
  await namespace.createSecret('mine', { SALLYPORT_MASTER_KEY: 'short', NATS_TOKEN: 'a/b' });
  await expect(namespace.deploy('install', { keys: { existingSecret: 'mine' } })).rejects.toThrow(
    /keys\.existingSecret.*MASTER_KEY must have 24[^]*has no POSTGRES_PASSWORD[^]*NATS_TOKEN goes in a URL/,
  );
  expect((await namespace.objects()).map(idOf)).toEqual(['Secret/mine']);
});

it('installs with production values, and makes no server and no Secret', async () => {
  const namespace = await cluster.namespace('production');
  await namespace.deploy('install', valuesIn('overlays/production'));
  const kinds = new Set((await namespace.objects()).map(({ kind }) => kind));
  expect(['Ingress', 'Secret', 'StatefulSet'].filter((kind) => kinds.has(kind))).toEqual(['Ingress']);
});

describe('the restricted Pod Security profile', () => {
  let namespace: Namespace;
  let objects: KubeObject[];
  beforeAll(async () => {
    namespace = await cluster.namespace('restricted');
    objects = (await render(INSTALLABLE)).map((each) => ({
      ...each,
      metadata: { ...each.metadata, namespace: undefined },
    }));
  });

  it('admits every object with everything turned on, with no warning', async () => {
    const created = await namespace.run('kubectl', DRY_RUN, listOf(objects));
    expect(created.trim().split('\n')).toHaveLength(objects.length);
  });

  it('would fail a workload that broke it', async () => {
    const sound = listOf([named(objects, 'Deployment/sallyport-gateway')]);
    const broken = sound.replace('"allowPrivilegeEscalation":false', '"allowPrivilegeEscalation":true');
    const { status, stderr } = await namespace.attempt('kubectl', DRY_RUN, broken);
    expect([status, stderr]).toEqual([1, expect.stringContaining('would violate PodSecurity "restricted')]);
  });

  it.each(['base', ...OVERLAYS])('admits k8s/%s', async (folder) => {
    const args = ['create', '--dry-run=server', '--warnings-as-errors', '--kustomize', packageFile(`k8s/${folder}`)];
    expect(await namespace.run('kubectl', args)).toContain('deployment.apps/sallyport-gateway created');
  });
});
