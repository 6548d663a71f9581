import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { SallyportClient } from '@sallyport/contracts/client';
import { packageFile } from '@sallyport/platform/runtime';
import { runScript } from '../support/command';
import { describeWithConda } from '../support/conda';
import { attachment, fixture } from '../support/files';
import { describeWithModels, WITH_MODELS } from '../support/models';
import { NODE_24, stageForNode24 } from '../support/node24';
import { startProduct } from '../support/product';

jest.setTimeout(900_000);

describeWithConda("the image's files, on Node 24", [NODE_24], () => {
  let app, node;
  beforeAll(() => {
    app = mkdtempSync(join(tmpdir(), 'sallyport-image-'));
    node = stageForNode24(app);
  });
  afterAll(() => rmSync(app, { recursive: true, force: true }));

  it.each(['typescript', 'prisma', 'jest', 're2/vendor', 'onnxruntime-node/bin/napi-v6/win32'])(
    'leave out %s',
    (path) => {
      expect([packageFile('.'), app].map((root) => existsSync(join(root, 'node_modules', path)))).toEqual([
        true,
        false,
      ]);
    },
  );

  it('have every package that the bundles load, however seldom', () => {
    const { dependencies } = JSON.parse(readFileSync(join(app, 'package.json'), 'utf8'));
    const bundles = [
      'dist/sallyport.js',
      ...readdirSync(join(app, 'dist/workers')).map((name) => `dist/workers/${name}`),
    ];
    const loads = /\b(?:require|require\.resolve|import)\("((?:@[\w.-]+\/)?[\w.-]+)["/]/g;
    const names = bundles
      .filter((path) => path.endsWith('.js'))
      .flatMap((path) => Array.from(readFileSync(join(app, path), 'utf8').matchAll(loads), ([, name]) => name));
    expect(names).toContain('onnxruntime-node');
    // One that is only another's dependency may not be within reach in a user's project.
    expect([...new Set(names)].filter((name) => !isBuiltin(name) && !(name in dependencies))).toEqual([]);
  });

  it('are never staged over other files', async () => {
    const ending = await runScript(packageFile('tools/stage.mjs'), [app]);
    expect(ending).toMatchObject({ status: 1, stderr: expect.stringContaining('is not empty') });
  });

  describeWithModels('serve', () => {
    let product, client;
    beforeAll(async () => {
      product = await startProduct({
        mode: 'serve',
        command: [node, join(app, 'dist/sallyport.js')],
        env: WITH_MODELS,
      });
      client = new SallyportClient({ url: product.url, key: product.operatorKey });
    });
    afterAll(() => product?.stop());

    it('finds a name, by a model', async () => {
      const answer = await client.verify({ prompt: 'The notes were written by Ada Lovelace in London.' });
      expect(answer.detected_entities).toContainEqual(expect.objectContaining({ type: 'PERSON' }));
      expect(answer.degraded).toEqual([]);
    });

    it('reads a scanned PDF', async () => {
      const attachments = [attachment('application/pdf', fixture('scan.pdf'))];
      const answer = await client.verify({ prompt: 'Summarise this.', attachments });
      expect(answer.detected_entities).toContainEqual(expect.objectContaining({ type: 'SSN', attachment: 0 }));
    });

    it('stops cleanly, and has printed no warning', async () => {
      expect(await product.end()).toBe(0);
      expect(product.output).not.toMatch(/Warning/);
    });
  });
});
