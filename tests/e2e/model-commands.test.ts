import { mkdtempSync, rmSync } from 'node:fs';
import { getPriority, tmpdir } from 'node:os';
import { join } from 'node:path';
import { runCommand } from '../support/command';
import { eventually } from '../support/eventually';
import { childrenOf, pidOf } from '../support/mesh';
import { MockHub } from '../support/mock-hub';
import { describeWithModels, modelFolder, WITH_MODELS } from '../support/models';
import { newOrg } from '../support/org';
import { startProduct } from '../support/product';
import { HARMLESS } from '../support/samples';

/** A hub that answers 404 until it is told otherwise, and the environment for that hub and an empty folder. */
let hub, bare;

beforeEach(async () => {
  hub = await MockHub.start(modelFolder.root);
  bare = {
    SALLYPORT_MODELS: undefined,
    SALLYPORT_MODEL_HUB: hub.url,
    SALLYPORT_MODEL_DIR: mkdtempSync(join(tmpdir(), 'sallyport-models-')),
  };
});

afterEach(() => {
  hub.close();
  rmSync(bare.SALLYPORT_MODEL_DIR, { recursive: true });
});

it('with no models to be had, serves without them and says so everywhere', async () => {
  const product = await startProduct({ mode: 'serve', env: bare });
  try {
    expect(product.output).toMatch(/"compact" cannot be used: .* answered 404/);
    expect(product.output).toMatch(/the rules and the screen.\n.*"compact" could not be had/);
    const org = await newOrg(product);
    expect((await org.admin.get('/health')).body.data).toMatchObject({ models: 'missing', degraded: ['models'] });
    expect((await org.admin.get('/ready')).status).toBe(200);
    const verify = () => org.admin.post('/api/v1/verify', { prompt: HARMLESS });
    for (const answer of [await verify(), await org.admin.post('/v1/scan', { content: HARMLESS, source_type: 'text' })])
      expect(await org.recordOf(answer)).toMatchObject({ outcome: 'ALLOW', degraded: ['models'] });
    await org.addRule({ action: 'REDACT', conditions: { dlp_finding_types: ['PERSON'] } });
    expect((await verify()).status).toBe(503);
  } finally {
    await product.stop();
  }
});

it.each([
  ['compact', /^sallyport: the models "compact" cannot be used: .* answered 404$/],
  ['huge', /^sallyport: SALLYPORT_MODELS must be compact, full or off$/],
])('does not start without the profile %s, once it has been named', async (name, message) => {
  await expect(startProduct({ mode: 'serve', env: { ...bare, SALLYPORT_MODELS: name } })).rejects.toThrow(message);
});

it('lists and verifies a folder that lacks them', async () => {
  const { profiles } = JSON.parse((await runCommand(['models', 'list', '--json'], { env: bare })).stdout);
  expect(profiles).toMatchObject([
    { name: 'compact', downloaded: false },
    { name: 'full', downloaded: false },
  ]);
  expect(await runCommand(['models', 'verify', 'compact'], { env: bare })).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('model.safetensors is missing'),
  });
  expect(await runCommand(['models', 'pull'], { env: bare })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('the models "compact" cannot be used'),
  });
});

describeWithModels('a first start', () => {
  it.each(['serve', 'mesh'])(
    'of %s answers during the download, outlasts a failure of the hub, and then takes up the models',
    async (mode) => {
      hub.behaviour = 'hold';
      const product = await startProduct({ mode, env: bare });
      try {
        expect(product.output).toMatch(/the rules and the screen.\n.*"compact" are being downloaded/);
        const [plain, withNames] = [await newOrg(product), await newOrg(product)];
        await withNames.addRule({ action: 'REDACT', conditions: { dlp_finding_types: ['PERSON'] } });
        const verify = (org) => org.admin.post('/api/v1/verify', { prompt: 'Ask Sarah Chen about it.' });
        const observe = async () => ({
          health: (await plain.admin.get('/health')).body.data.models,
          ready: (await plain.admin.get('/ready')).status,
          degraded: (await plain.recordOf(await verify(plain))).degraded ?? [],
          names: await verify(withNames).then(({ status, body }) => (status === 200 ? body.output : status)),
        });
        expect(await observe()).toEqual({ health: 'loading', ready: 503, degraded: ['models'], names: 503 });

        hub.behaviour = 403;
        await eventually(async () =>
          expect(await observe()).toEqual({ health: 'missing', ready: 200, degraded: ['models'], names: 503 }),
        );

        hub.behaviour = 'serve';
        await eventually(async () => expect((await plain.admin.get('/health')).body.data.degraded).toEqual([]));
        expect(await observe()).toEqual({
          health: 'compact',
          ready: 200,
          degraded: [],
          names: 'Ask [PERSON] about it.',
        });
        const parent = mode === 'mesh' ? pidOf(product, 'inference') : product.processes.main;
        const [modelProcess] = childrenOf(parent, 'models.js');
        expect(getPriority(modelProcess)).toBe(Math.min(19, getPriority(parent) + 10));
      } finally {
        await product.stop();
      }
    },
    300_000,
  );

  it('stops cleanly during the download', async () => {
    hub.behaviour = 'hold';
    const product = await startProduct({ mode: 'serve', env: bare });
    try {
      expect(await product.end()).toBe(0);
    } finally {
      await product.stop();
    }
  });
});

describeWithModels('a prepared folder, with no hub', () => {
  const env = () => ({ ...WITH_MODELS, SALLYPORT_MODEL_HUB: bare.SALLYPORT_MODEL_HUB });

  it('verifies', async () => {
    expect(await runCommand(['models', 'verify'], { env: env() })).toMatchObject({
      status: 0,
      stdout: 'compact: ok\n',
    });
  });

  it('serves `check --models`', async () => {
    const { stdout } = await runCommand(['check', '--models', '--json'], {
      env: env(),
      input: 'Ask Sarah Chen about it.',
    });
    expect(JSON.parse(stdout).findings).toMatchObject([{ type: 'PERSON' }]);
  });
});
