import { SERVICE_NAMES } from '@sallyport/contracts/proto';
import { render, valuesIn } from './chart';
import { EVERYTHING } from './everything';
import { workloadsOf } from './objects';
import { Traffic } from './traffic';

// These addresses are only compared with the policies' ranges.
const PUBLIC = '203.0.113.7';
const STATEFUL = ['admin', 'audit', 'gateway', 'kill-switch', 'migrate'];
const SERVICES = ['gateway', ...SERVICE_NAMES].sort();

describe('the default network policies', () => {
  let traffic: Traffic;
  beforeAll(async () => {
    traffic = new Traffic(await render());
  });

  it('let each pod reach every address in its environment', async () => {
    const calls = workloadsOf(await render()).flatMap(({ component, container }) =>
      container.env.flatMap(({ value = '' }) => {
        const [, to, port] = /sallyport-([-a-z]+):(\d+)/.exec(value) ?? [];
        return to ? { from: component, to, port: Number(port) } : [];
      }),
    );
    expect(calls).toHaveLength(SERVICE_NAMES.length + 2 * STATEFUL.length + 1);
    const isOpen = ({ from, to, port }: (typeof calls)[number]): boolean =>
      traffic.allows(from, to, port) && traffic.allows(from, 'kube-system', 53);
    expect(calls.filter((call) => !isOpen(call))).toEqual([]);
  });

  it('let only the gateway call a service, and only the stateful pods the servers', () => {
    for (const service of SERVICE_NAMES) expect(traffic.reaching(service, 50_051)).toEqual(['gateway']);
    expect(traffic.reaching('postgresql', 5432)).toEqual(STATEFUL);
    expect(traffic.reaching('nats', 4222)).toEqual(STATEFUL);
    expect(traffic.reaching('nats', 8222)).toEqual([]);
  });

  it('open the gateway to other pods, and metrics to the monitoring namespace', () => {
    for (const port of [8080, 50_051]) expect(traffic.reachedBy('shop', port)).toEqual(['gateway']);
    for (const port of [4222, 5432, 9464, 50_052]) expect(traffic.reachedBy('shop', port)).toEqual([]);
    expect(traffic.reachedBy(PUBLIC, 8080)).toEqual([]);
    expect(traffic.reachedBy('monitoring', 9464)).toEqual(SERVICES);
  });

  it('give the internet to the three that need it, and private addresses to none', () => {
    for (const address of [PUBLIC, '2001:db8::1'])
      expect(traffic.reaching(address, 443)).toEqual(['audit', 'gateway', 'inference']);
    expect(traffic.reaching(PUBLIC, 22)).toEqual([]);
    for (const address of ['10.1.2.3', '192.168.0.1', '169.254.0.1', 'fd00::1'])
      expect(traffic.reaching(address, 443)).toEqual([]);
  });

  it('give no DNS to a pod that calls nothing', () => {
    expect(traffic.reaching('kube-system', 53)).toEqual([...STATEFUL, 'inference', 'test'].sort());
  });
});

it('opens private ranges, sinks, the model hub and the collector to the pods that use each', async () => {
  const traffic = new Traffic(await render(EVERYTHING));
  expect(traffic.reaching('10.20.1.1', 8000)).toEqual(['audit', 'gateway']);
  expect(traffic.reaching('10.40.0.1', 8088)).toEqual(['audit']);
  expect(traffic.reaching('10.50.0.1', 443)).toEqual(['inference']);
  expect(traffic.reaching('10.30.0.1', 4318)).toEqual(SERVICES);
  expect([traffic.allows('192.0.2.1', 'gateway', 8080), traffic.allows('shop', 'gateway', 8080)]).toEqual([
    true,
    false,
  ]);
});

it('opens external servers to the stateful pods', async () => {
  const traffic = new Traffic(await render(valuesIn('overlays/production')));
  for (const port of [4222, 5432]) expect(traffic.reaching('10.9.9.9', port)).toEqual(STATEFUL);
});

it('needs no rule for a model hub behind a proxy', async () => {
  const objects = await render({
    egress: { proxy: 'http://10.5.0.1:3128' },
    networkPolicy: { egress: { proxy: [{ ports: [{ port: 3128 }] }] } },
    models: { hub: 'https://hub.example.com' },
  });
  expect(new Traffic(objects).allows('inference', '10.5.0.1', 3128)).toBe(true);
});

it('closes the internet behind a proxy, and shuts inference in when it has its models', async () => {
  const traffic = new Traffic(
    await render({
      egress: { proxy: 'http://10.5.0.1:3128' },
      networkPolicy: { egress: { proxy: [{ ports: [{ port: 3128 }] }] } },
      models: { download: false, cache: { existingClaim: 'models' } },
    }),
  );
  expect(traffic.reaching(PUBLIC, 443)).toEqual([]);
  expect(traffic.reaching('10.5.0.1', 3128)).toEqual(['audit', 'gateway']);
});
