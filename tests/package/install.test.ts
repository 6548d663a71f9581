import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { SallyportClient } from '@sallyport/contracts/client';
import { packageFile, VERSION } from '@sallyport/platform/runtime';
import { describeWithModels, WITH_MODELS } from '../support/models';
import { startProduct } from '../support/product';
import { CARD, SSN } from '../support/samples';
import { Outside } from './outside';
import { commitWorkingTree, plainEnvironment, run } from './user';

// A first install downloads some hundreds of megabytes.
jest.setTimeout(900_000);

const ADDON = 'node_modules/re2/build/Release/re2.node';
const USE = `
  const client = new SallyportClient({ url: process.argv[2], key: process.argv[3] });
  Promise.all(process.argv.slice(4).map((prompt) => client.verify({ prompt })))
    .then((answers) => console.log(JSON.stringify(answers.map(({ decision, output }) => [decision, output]))));`;
const TYPED = `
  import { SallyportClient, SallyportError, type VerifyAnswer } from 'sallyport';
  const client = new SallyportClient({ url: 'http://127.0.0.1:8080', key: 'key' });
  export const answer: Promise<VerifyAnswer> = client.verify({ prompt: 'text' });
  export const isLate = (error: unknown) => error instanceof SallyportError && error.kind === 'timeout';
  // @ts-expect-error
  client.verify({ promt: 'text' });
  // @ts-expect-error
  answer.then(({ decision }) => decision === 'ALLOWED');`;

const scratch = mkdtempSync(join(tmpdir(), 'sallyport-package-'));
const outside = new Outside();
let env;

const filesIn = (folder) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(folder, join(entry.parentPath, entry.name)))
    .filter((path) => !path.startsWith('node_modules/'))
    .sort();

beforeAll(async () => {
  env = { ...plainEnvironment(scratch), ...(await outside.listen()) };
  await run('sh', ['-c', 'umask 077 && node "$0" staged', packageFile('tools/stage.mjs')], scratch, env);
});
beforeEach(() => void outside.requests.splice(0));
afterAll(() => {
  outside.close();
  rmSync(scratch, { recursive: true, force: true });
});

const SOURCES = {
  async tarball() {
    await run('npm', ['pack', '--pack-destination', scratch], packageFile('.'), env);
    return `../sallyport-${VERSION}.tgz`;
  },
  git() {
    commitWorkingTree(join(scratch, 'repository'));
    return `git+file://${scratch}/repository`;
  },
};

describe.each(Object.keys(SOURCES))('installed from a %s', (source) => {
  const project = join(scratch, source);
  const node = (...args) => run('node', args, project, env);
  let product, downloads;

  beforeAll(async () => {
    mkdirSync(project);
    outside.requests.splice(0);
    // Without the prefix, npm would install into any project that it found above the scratch folder.
    await run('npm', ['install', '--prefix', '.', await SOURCES[source]()], project, env);
    downloads = [...outside.requests];
    product = await startProduct({ mode: 'serve', command: [join(project, 'node_modules/.bin/sallyport')] });
  });
  afterAll(() => product?.stop());

  it('needed no host but the registry, and compiled nothing that the cache held', () => {
    // A git install builds in a clone. There Prisma's CLI asks for an engine that is never used, and carries on without it.
    const optional = source === 'git' ? /^\/prisma\/.*\/schema-engine\b/ : undefined;
    expect(downloads.filter((path) => !optional?.test(path))).toEqual([]);
    expect(readdirSync(join(project, 'node_modules/re2/build/Release'))).toEqual(['re2.node']);
  });

  it("has the image's files, and none that is only for development", () => {
    const files = filesIn(join(project, 'node_modules/sallyport'));
    expect(files).toEqual(filesIn(join(scratch, 'staged')));
    expect(files.filter((path) => /^(dist\/dev|tests|apps)\//.test(path))).toEqual([]);
  });

  it("leaves RE2's installer as it was, and ONNX Runtime's with nothing to do, in whatever order they run", async () => {
    expect(existsSync(join(project, 'node_modules/re2/node_modules/.bin/install-from-cache'))).toBe(false);
    await node('node_modules/onnxruntime-node/script/install.js');
    expect(outside.requests).toEqual([]);
  });

  it.each([
    ['use.mjs', "import { SallyportClient } from 'sallyport';"],
    ['use.cjs', "const { SallyportClient } = require('sallyport');"],
  ])('gives decisions through the client in %s', async (file, loading) => {
    writeFileSync(join(project, file), loading + USE);
    expect(JSON.parse(await node(file, product.url, product.operatorKey, `Use ${CARD}`, `SSN ${SSN}`))).toEqual([
      ['MODIFIED', 'Use [CREDIT_CARD]'],
      ['BLOCKED', ''],
    ]);
  });

  it("serves the console's page, and the files that it names", async () => {
    const page = await (await fetch(product.url)).text();
    const assets = page.match(/\/console\/assets\/[\w.-]+/g) ?? [];
    expect(assets).toContainEqual(expect.stringMatching(/\.js$/));
    for (const asset of assets) expect([asset, (await fetch(product.url + asset)).status]).toEqual([asset, 200]);
  });

  it('loads one file for the client', async () => {
    expect(await node('-p', "require('sallyport'), Object.keys(require.cache).length")).toBe('1\n');
  });

  it('has types for modules of both kinds', async () => {
    const files = ['typed.mts', 'typed.cts'];
    for (const file of files) writeFileSync(join(project, file), TYPED);
    const tsc = packageFile('node_modules/typescript/bin/tsc');
    expect(await node(tsc, ...'--noEmit --strict --module nodenext --skipDefaultLibCheck'.split(' '), ...files)).toBe(
      '',
    );
  });
});

// Only an installed package has the empty GPU libraries beside ONNX Runtime.
describeWithModels('installed from a tarball, with the models', () => {
  let product;
  afterAll(() => product?.stop());

  it('finds a name', async () => {
    const command = [join(scratch, 'tarball/node_modules/.bin/sallyport')];
    product = await startProduct({ mode: 'serve', command, env: WITH_MODELS });
    const client = new SallyportClient({ url: product.url, key: product.operatorKey });
    const answer = await client.verify({ prompt: 'The notes were written by Ada Lovelace in London.' });
    expect(answer.detected_entities).toContainEqual(expect.objectContaining({ type: 'PERSON' }));
    expect(answer.degraded).toEqual([]);
  });
});

describe("with no addon of RE2's in the cache", () => {
  const project = join(scratch, 'tarball');
  const provide = (more) =>
    run('node', ['node_modules/sallyport/tools/postinstall.mjs'], project, {
      ...env,
      XDG_CACHE_HOME: join(scratch, 'cache'),
      ...more,
    });
  const check = () => run(join(project, 'node_modules/.bin/sallyport'), ['check', 'package.json'], project, env);

  beforeEach(() => {
    for (const path of [join(project, ADDON), join(scratch, 'cache')]) rmSync(path, { recursive: true, force: true });
  });

  it('says what to run', async () => {
    await expect(check()).rejects.toThrow(/sallyport: RE2's addon is missing.*\n.*tools\/postinstall\.mjs/);
  });

  it('names a compiler that is missing', async () => {
    await expect(provide({ CXX: 'no-such-compiler' })).rejects.toThrow(/compiling it needs no-such-compiler\./);
  });

  it('compiles with the headers that came with Node, and caches the addon', async () => {
    // All of it would take minutes. So the real `make` only checks a file that needs every header, and the addon is lent.
    const make = join(scratch, 'make');
    const script = `make -C build CXXFLAGS=-E Release/obj.target/re2/lib/addon.o && cp '${packageFile(ADDON)}' build/Release`;
    writeFileSync(make, `#!/bin/sh\n${script}\n`, { mode: 0o755 });
    await provide({ MAKE: make });
    expect(outside.requests.filter((path) => !path.startsWith('/re2/'))).toEqual([]);
    expect(readdirSync(join(scratch, 'cache/sallyport/addons'))).toHaveLength(1);
    expect(await check()).toContain('package.json: ');
  });
});

it("stages the image's files for any user to read, under any umask", async () => {
  const closed = 'staged ! -perm -444 -o -type d ! -perm -111'.split(' ');
  expect(await run('find', closed, scratch, env)).toBe('');
});

it('cannot be published', () => {
  expect(JSON.parse(readFileSync(join(scratch, 'tarball/node_modules/sallyport/package.json'), 'utf8')).private).toBe(
    true,
  );
});
