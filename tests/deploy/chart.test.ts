import { readFileSync } from 'node:fs';
import { SERVICE_NAMES } from '@sallyport/contracts/proto';
import { packageFile, Settings, VARIABLES, VERSION } from '@sallyport/platform/runtime';
import { runScript } from '../support/command';
import { CHART, render, valuesIn } from './chart';
import { EVERYTHING } from './everything';
import { objectsFor, OVERLAYS } from './kustomize';
import { idOf, type KubeObject, named, ofKind, parseObjects, workloadOf, workloadsOf } from './objects';
import { run } from './programs';

const SERVICES = ['gateway', ...SERVICE_NAMES];
let plain: KubeObject[];
let everything: KubeObject[];

beforeAll(async () => {
  [plain, everything] = await Promise.all([render(), render(EVERYTHING)]);
});

function settingsOf(objects: KubeObject[], component: string): Record<string, string | undefined> {
  return Object.fromEntries(workloadOf(objects, component).container.env.map(({ name, value }) => [name, value]));
}

describe('the chart', () => {
  it.each([
    ['no values', {}],
    ['production values', valuesIn('overlays/production')],
    ['everything turned on', EVERYTHING],
  ])('passes helm lint with %s', async (_, values) => {
    const args = ['lint', '--strict', CHART, '--kube-version', '1.34.0', '--values', '-'];
    expect(await run('helm', args, { input: JSON.stringify(values) })).toContain('0 chart(s) failed');
  });

  it('runs this release, from an image that no stranger could publish', () => {
    expect(workloadOf(plain, 'gateway').container.image).toBe(`localhost/sallyport:${VERSION}`);
  });

  it.each(['deploy/Dockerfile', 'deploy/README.md', 'docs/deploy.md'])('runs the image that %s builds', (file) => {
    const [, built] = /docker build .*-t (\S+)/.exec(readFileSync(packageFile(file), 'utf8')) ?? [];
    expect(built).toBe(workloadOf(plain, 'gateway').container.image);
  });

  it.each(SERVICES)('gives %s a Deployment, a Service, an autoscaler, a budget and a gRPC probe', (service) => {
    const kinds = plain.filter(({ metadata }) => metadata.name === `sallyport-${service}`).map(({ kind }) => kind);
    expect(kinds.sort()).toEqual([
      'Deployment',
      'HorizontalPodAutoscaler',
      'NetworkPolicy',
      'PodDisruptionBudget',
      'Service',
    ]);
    const { clusterIP } = named<{ clusterIP?: string }>(plain, `Service/sallyport-${service}`).spec;
    expect(clusterIP).toBe(service === 'gateway' ? undefined : 'None');
    expect(workloadOf(plain, service).container.startupProbe?.grpc).toBeDefined();
  });

  it('gives every pod a read-only root, no token, and no variables of Services', () => {
    for (const { container, spec } of [...workloadsOf(plain), ...workloadsOf(everything)]) {
      expect(container.securityContext.readOnlyRootFilesystem).toBe(true);
      expect(spec).toMatchObject({ automountServiceAccountToken: false, enableServiceLinks: false });
    }
  });

  it('gives each secret only to the pods that use it', () => {
    const holders: Record<string, string[]> = {};
    for (const { component, container } of workloadsOf(everything))
      for (const { valueFrom } of container.env)
        if (valueFrom) (holders[valueFrom.secretKeyRef.key] ??= []).push(component);
    const stateful = ['admin', 'audit', 'gateway', 'kill-switch', 'migrate'];
    expect(Object.fromEntries(Object.entries(holders).map(([key, all]) => [key, all.sort()]))).toEqual({
      SALLYPORT_INTERNAL_KEY: [...SERVICES, 'migrate'].sort(),
      SALLYPORT_MASTER_KEY: stateful,
      POSTGRES_PASSWORD: [...stateful, 'postgresql'],
      NATS_TOKEN: [...stateful, 'nats'],
      SALLYPORT_ADMIN_KEY: ['migrate', 'test'],
      SALLYPORT_OPENAI_API_KEY: ['migrate'],
      SALLYPORT_ANTHROPIC_API_KEY: ['migrate'],
      SALLYPORT_GOOGLE_API_KEY: ['migrate'],
    });
  });

  it.each(SERVICES)('sets only variables that %s knows, to values that it takes', (service) => {
    const env = settingsOf(everything, service);
    expect(Object.keys(env).filter((name) => name.startsWith('SALLYPORT_') && !(name in VARIABLES))).toEqual([]);
    expect(new Settings(env).limits.bodyBytes).toBe(EVERYTHING.limits.SALLYPORT_MAX_BODY_BYTES);
  });

  it('names a profile and refuses private addresses unless told otherwise', () => {
    expect(settingsOf(plain, 'gateway')).toMatchObject({
      SALLYPORT_MODELS: 'compact',
      SALLYPORT_PRIVATE_EGRESS: 'off',
    });
  });

  it("takes YAML's bare off as the profile, and then runs no inference", async () => {
    const objects = await render({ models: { profile: false } });
    expect(settingsOf(objects, 'gateway').SALLYPORT_MODELS).toBe('off');
    expect(objects.map(idOf).filter((id) => id.includes('inference'))).toEqual([]);
  });

  it("has an ingress that buffers nothing, and outlasts the gateway's own limits", async () => {
    const own = new Settings({});
    for (const [objects, bodyBytes] of [
      [await render(valuesIn('overlays/production')), own.limits.bodyBytes],
      [everything, EVERYTHING.limits.SALLYPORT_MAX_BODY_BYTES],
    ] as const) {
      const { annotations = {} } = named(objects, 'Ingress/sallyport-http').metadata;
      const nginx = (name: string): string | undefined => annotations[`nginx.ingress.kubernetes.io/proxy-${name}`];
      expect(['buffering', 'request-buffering', 'body-size'].map(nginx)).toEqual(['off', 'off', String(bodyBytes)]);
      expect(Number(nginx('read-timeout')) * 1000).toBeGreaterThan(own.providerTimeouts.firstByteMs);
    }
  });

  it("has a PodMonitor for the pods' metrics port", () => {
    expect(ofKind(everything, 'PodMonitor')).toMatchObject([
      { metadata: { labels: { release: 'prometheus' } }, spec: { podMetricsEndpoints: [{ port: 'metrics' }] } },
    ]);
    for (const service of SERVICES) {
      const port = Number(settingsOf(everything, service).SALLYPORT_METRICS_PORT);
      expect(workloadOf(everything, service).container.ports).toContainEqual({ name: 'metrics', containerPort: port });
    }
  });

  it('requests the memory that the manual derives from its measurements', () => {
    const manual = readFileSync(packageFile('docs/deploy.md'), 'utf8');
    for (const service of SERVICES) {
      const row = new RegExp(`^\\| \`${service}\` +\\| +[\\d,]+ \\| +[\\d,]+ \\| +([\\d,]+) `, 'm').exec(manual);
      const memory = `${row?.[1]?.replace(',', '')}Mi`;
      expect(workloadOf(plain, service).container).toMatchObject({
        name: service,
        resources: { requests: { memory } },
      });
    }
  });

  it('keeps names short enough, and apart, for the longest releases', async () => {
    const releases = await Promise.all(['a', 'b'].map((end) => render({}, 'r'.repeat(52) + end)));
    const all = releases.flat();
    expect(new Set(all.map(idOf)).size).toBe(all.length);
    for (const { kind, metadata } of all) expect(metadata.name.length).toBeLessThan(kind === 'StatefulSet' ? 53 : 64);
  });
});

describe('k8s/', () => {
  it('has not drifted from the chart, nor has the values schema from its source', async () => {
    const { HOME, XDG_CACHE_HOME } = process.env;
    const ending = await runScript(packageFile('dist/dev/manifests.js'), ['--check'], {
      env: { HOME, XDG_CACHE_HOME },
    });
    expect(ending).toEqual({ status: 0, stdout: '', stderr: '' });
  });

  it.each(['base', ...OVERLAYS])('builds %s into what the chart renders, with no Secret', async (folder) => {
    const byId = (objects: KubeObject[]): object => Object.fromEntries(objects.map((each) => [idOf(each), each]));
    const built = parseObjects(await run('kubectl', ['kustomize', packageFile(`k8s/${folder}`)]));
    expect(byId(built)).toEqual(byId(await objectsFor(folder)));
    expect(ofKind(built, 'Secret')).toEqual([]);
  });

  it('needs the keys that the manual says to make', async () => {
    const manual = readFileSync(packageFile('docs/deploy.md'), 'utf8');
    const made = /for key in ([\w ]+); do/.exec(manual)?.[1]?.split(' ');
    const used = workloadsOf(await objectsFor('base')).flatMap(({ container }) =>
      container.env.flatMap(({ valueFrom }) => valueFrom?.secretKeyRef.key ?? []),
    );
    expect(new Set(made)).toEqual(new Set(used));
  });
});
