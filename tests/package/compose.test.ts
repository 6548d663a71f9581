import { randomBytes } from 'node:crypto';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { SallyportClient } from '@sallyport/contracts/client';
import { SERVICE_NAMES } from '@sallyport/contracts/proto';
import { Caller } from '../support/caller';
import { describeWithConda } from '../support/conda';
import { eventually } from '../support/eventually';
import { NODE_24 } from '../support/node24';
import { CARD } from '../support/samples';
import { describeWithServers } from '../support/servers';
import { COMPOSE, instruction, LocalEngine, render } from './compose';

jest.setTimeout(900_000);

const MEMBERS = ['gateway', ...SERVICE_NAMES];
// Each starts as a number would, and has characters that a URL would need escaped.
const SECRETS = Object.fromEntries(
  ['SALLYPORT_ADMIN_KEY', 'SALLYPORT_MASTER_KEY', 'SALLYPORT_INTERNAL_KEY', 'POSTGRES_PASSWORD'].map((name) => [
    name,
    `12e/+@#${randomBytes(24).toString('base64')}=`,
  ]),
);

it('runs the image on Node 24, and not as root', () => {
  expect([instruction('FROM'), instruction('USER')]).toEqual([expect.stringMatching(/^node:24-/), '1000:1000']);
});

describeWithConda('Compose', [COMPOSE, NODE_24], () => {
  let services;
  const having = (test) => Object.keys(services).filter((name) => test(services[name]));
  beforeAll(async () => {
    services = await render({ ...SECRETS, SALLYPORT_MODELS: 'off' });
  });

  it.each(Object.keys(SECRETS))('has no default for %s', async (name) => {
    await expect(render({ ...SECRETS, [name]: '' })).rejects.toThrow(`${name} is missing a value`);
  });

  it('has every member of the mesh, each after the migration', () => {
    const waiting = having(({ depends_on }) => depends_on?.migrate?.condition === 'service_completed_successfully');
    expect(waiting).toEqual(MEMBERS.toSorted());
  });

  it('publishes only the gateway, on loopback', () => {
    expect(having(({ ports }) => ports)).toEqual(['gateway']);
    expect(services.gateway.ports.map(({ host_ip }) => host_ip)).toEqual(['127.0.0.1', '127.0.0.1']);
  });

  it('gives each secret only to those that need it', () => {
    const holders = (name) => having(({ environment }) => Object.values(environment).includes(SECRETS[name]));
    expect(holders('SALLYPORT_ADMIN_KEY')).toEqual(['migrate']);
    expect(holders('SALLYPORT_MASTER_KEY')).toEqual(['admin', 'audit', 'gateway', 'kill-switch', 'migrate']);
    expect(holders('POSTGRES_PASSWORD')).toEqual([...holders('SALLYPORT_MASTER_KEY'), 'postgres']);
  });

  it('pulls no image of ours', () => {
    expect(having(({ pull_policy }) => !['never', 'build'].includes(pull_policy))).toEqual(['nats', 'postgres']);
  });

  describeWithServers('as local processes on Node 24', () => {
    let folder, engine, url, client;
    beforeAll(async () => {
      folder = mkdtempSync(join(tmpdir(), 'sallyport-compose-'));
      engine = new LocalEngine(services, folder);
      await Promise.all(Object.keys(services).map((name) => engine.up(name)));
      url = `http://${engine.addressOf('gateway')}:${services.gateway.ports[0].target}`;
      client = new SallyportClient({ url, key: SECRETS.SALLYPORT_ADMIN_KEY });
    });
    afterAll(async () => {
      await engine?.down();
      rmSync(folder, { recursive: true, force: true });
    });

    it('decides a request, and records it', async () => {
      const { output, trace_id } = await client.verify({ prompt: `Use ${CARD}` });
      expect(output).toBe('Use [CREDIT_CARD]');
      expect(await client.decide({ tool_name: 'shell_exec' })).toMatchObject({ action: 'block' });
      const operator = new Caller(url, SECRETS.SALLYPORT_ADMIN_KEY);
      await eventually(async () => expect((await operator.get(`/api/v1/traces/${trace_id}`)).status).toBe(200));
    });

    it('writes nothing to its home, data or working folder, which a container may not', () => {
      expect([...MEMBERS, 'migrate'].flatMap((name) => readdirSync(engine.folderOf(name)))).toEqual([]);
    });

    it('fails the health checks of a service that has stopped, and of the gateway that needs it', async () => {
      expect(await engine.stop('scanner')).toBe(0);
      await expect(engine.check('scanner')).rejects.toThrow('ECONNREFUSED');
      await eventually(() => expect(engine.check('gateway')).rejects.toThrow('scanner'));
    });
  });
});
