import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { CHART, templateArgs } from './chart';
import { attempt } from './programs';

/** What Helm says when it refuses values, which are given as to `--set`. */
async function refusal(settings: string, values: object = {}, release?: string): Promise<string> {
  const args = [...templateArgs(release), ...settings.split(' ').flatMap((each) => (each ? ['--set', each] : []))];
  const { status, stdout, stderr } = await attempt('helm', args, { input: JSON.stringify(values) });
  expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
  return stderr;
}

it('names a misspelt key at every level of values.yaml', async () => {
  const free = /annotations|labels|nodeSelector|affinity/;
  const strays: string[] = [];
  const spoil = (given: object, path: string): object => {
    strays.push(`at '${path}': additional properties 'misspelt' not allowed`);
    const maps = Object.entries(given).filter(
      ([key, value]) => value && typeof value === 'object' && !Array.isArray(value) && !free.test(key),
    );
    return { misspelt: 1, ...Object.fromEntries(maps.map(([key, value]) => [key, spoil(value, `${path}/${key}`)])) };
  };
  const said = await refusal('', spoil(parse(readFileSync(join(CHART, 'values.yaml'), 'utf8')), ''));
  expect(strays.length).toBeGreaterThan(60);
  expect(strays.filter((stray) => !said.includes(stray))).toEqual([]);
});

it('names each value of the wrong form', async () => {
  const wrong = {
    'models.profile': 'large',
    'tls.enabled': 'maybe',
    'image.repository': 'sallyport',
    'image.digest': 'latest',
    'egress.proxy': 'proxy:3128',
    'egress.privateRanges[0]': '10.0.0.0/33',
    'ingress.host': 'https://a.example.com',
    'gateway.drainMs': '60000',
    'limits.SALLYPORT_MAX_BODY_BYTES': '32Mi',
    'services.scanner.resources.limits.memory': '512m',
    'services.policy.maxUnavailable': '0',
    'pods.env[0].name': 'SALLYPORT_MASTER_KEY',
  };
  const said = await refusal(
    Object.entries(wrong)
      .map((pair) => pair.join('='))
      .join(' '),
  );
  const paths = Object.keys(wrong).map((key) => `/${key.replace('[0]', '.0').replaceAll('.', '/')}`);
  expect(paths.filter((path) => !said.includes(`at '${path}'`))).toEqual([]);
});

/** Those of one row do not hide one another, so that one run of Helm judges them all. */
const CONTRADICTIONS: Record<string, string>[] = [
  {
    [`image.tag=1 image.digest=sha256:${'0'.repeat(64)}`]: 'image.tag and image.digest',
    'pods.labels.app\\.kubernetes\\.io/name=x': 'pods.labels sets app.kubernetes.io/name',
    'postgresql.external.existingSecret=db': 'postgresql.external.existingSecret is set, but postgresql.bundled',
    'nats.bundled=false': 'nats.external.existingSecret must be set',
    'tls.existingSecret=certs': 'tls.existingSecret is set, but tls.enabled',
    'services.admin.replicas=2': 'services.admin.replicas is set',
    'services.policy.autoscaling.minReplicas=9': 'services.policy.autoscaling.minReplicas is above',
    'services.audit.resources.requests.cpu=null': 'services.audit.resources.requests.cpu must be set',
    'services.gateway.autoscaling.maxReplicas=40': 'postgresql.maxConnections must be at least 512',
    'services.inference.resources.limits.memory=1G': 'services.inference.resources.requests.memory is above',
    'nats.resources.limits.cpu=0.05': 'nats.resources.requests.cpu is above',
    'models.download=false': 'models.cache.existingClaim must be set',
    'models.hub=https://hub.example.com': 'models.hub is set, but models.download',
    'models.cache.persistent=true models.cache.accessMode=ReadWriteOnce': 'models.cache.accessMode is ReadWriteOnce',
    'ingress.enabled=true': 'ingress.host must be set',
    'telemetry.metrics.port=8080': 'telemetry.metrics.port is one',
    'telemetry.otlp.endpoint=http://collector:4318': 'networkPolicy.egress.otlp must have a rule',
    'egress.proxy=http://proxy:3128': 'networkPolicy.egress.proxy must have a rule',
    'gateway.service.type=LoadBalancer': 'networkPolicy.clients must have an ipBlock',
  },
  {
    'postgresql.bundled=false': 'postgresql.external.existingSecret must be set',
    'nats.bundled=false nats.external.existingSecret=bus': 'networkPolicy.egress.nats must have a rule',
    'models.cache.persistent=true models.cache.existingClaim=c':
      'models.cache.persistent and models.cache.existingClaim',
    'models.profile=off': 'models.cache has a claim, but models.profile',
    'ingress.enabled=true ingress.grpcHost=a.example.com': 'ingress.tlsSecret must be set',
    'ingress.host=a.example.com': 'ingress.grpcHost must differ',
    'telemetry.metrics.enabled=false telemetry.metrics.podMonitor.enabled=true': 'podMonitor.enabled is true, but',
  },
  { 'pods.env[0].name=DATABASE_URL': 'pods.env sets DATABASE_URL' },
];

it.each(CONTRADICTIONS)('names the keys of values that contradict one another (%#)', async (cases) => {
  const said = await refusal(Object.keys(cases).join(' '));
  expect(Object.values(cases).filter((words) => !said.includes(words))).toEqual([]);
});

it('refuses network policies that shut out what is turned on', async () => {
  const said = await refusal(
    'ingress.enabled=true ingress.host=a.example.com telemetry.metrics.podMonitor.enabled=true models.hub=https://hub.example.com',
    {
      networkPolicy: { clients: [], scrapers: [], egress: { dns: [] } },
    },
  );
  for (const key of ['clients', 'scrapers', 'egress.dns', 'egress.modelHub'])
    expect(said).toContain(`networkPolicy.${key} must`);
});

it('asks for another name when a Service could not have that of the release', async () => {
  expect(await refusal('', {}, '1.prod')).toContain('fullnameOverride must be set');
});
