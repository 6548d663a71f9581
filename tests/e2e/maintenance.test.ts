import { randomUUID } from 'node:crypto';
import {
  appendFileSync,
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  renameSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { canonicalJson, newHeader } from '@sallyport/platform/audit-records';
import { newSecret } from '@sallyport/platform/crypto';
import { Caller } from '../support/caller';
import { says } from '../support/chat-scripts';
import { runCommand } from '../support/command';
import { eventually } from '../support/eventually';
import { databaseUrlOf } from '../support/mesh';
import { MockProvider } from '../support/mock-provider';
import { newOrg, operatorOf } from '../support/org';
import { Product, startProduct } from '../support/product';
import { CHAT, request } from '../support/proxy';
import { HARMLESS } from '../support/samples';
import { describeWithServers } from '../support/servers';

const PROVIDER_KEY = newSecret();
const WAITING_ID = `req_${randomUUID()}`;

let original;
let mock;
let org;
let metered;
let firstAnswer;
let recordsBefore;
let file;
let masterKey;
const copies = [];

const run = ({ dataDir }, line, env = {}) => runCommand(line, { env: { SALLYPORT_DATA_DIR: dataDir, ...env } });
const succeeded = expect.objectContaining({ status: 0, stderr: '' });
const refused = (words) => ({ status: 1, stdout: '', stderr: expect.stringMatching(`^sallyport: .*${words}.*\n$`) });
const keyIn = ({ stdout }) => /Operator key.*: (\S+)/.exec(stdout)[1];
const verifyOnce = () => org.admin.post('/api/v1/verify', { prompt: HARMLESS }, { 'idempotency-key': 'once' });

/** An empty data folder that is served on the original's port, so that the same callers reach it. */
function emptyCopy(mode) {
  const copy = new Product({ mode, env: { SALLYPORT_ADMIN_KEY: undefined } }, original.port);
  copies.push(copy);
  return copy;
}

async function expectNothingLost() {
  // First, since the requests below add records.
  await eventually(async () =>
    expect(await org.records()).toEqual([expect.objectContaining({ request_id: WAITING_ID }), ...recordsBefore]),
  );
  expect((await verifyOnce()).body.trace_id).toBe(firstAnswer.body.trace_id);
  expect([(await metered.post(CHAT, request())).status, (await metered.post(CHAT, request())).status]).toEqual([
    200, 429,
  ]);
  expect(mock.last.headers.authorization).toBe(`Bearer ${PROVIDER_KEY}`);
  await org.addRule({ name: 'newest', action: 'LOG_ONLY' });
  expect((await org.admin.get(`${org.path}/policy-rules`)).body.rules.at(-1).name).toBe('newest');
  expect((await org.admin.get('/api/admin/audit-logs/verify')).body.ok).toBe(true);
}

beforeAll(async () => {
  [original, mock] = await Promise.all([startProduct({ mode: 'serve' }), MockProvider.start(says('Hello.'))]);
  file = join(original.folder, 'a backup.gz');
  masterKey = readFileSync(join(original.dataDir, 'master.key'), 'utf8').trim();
  org = await newOrg(original);
  await org.admin.create('/api/admin/providers', {
    name: 'mock',
    kind: 'openai_compatible',
    base_url: mock.url,
    api_key: PROVIDER_KEY,
    allow_unlisted_models: true,
  });
  metered = await org.newKey({ monthly_quota: 2 });
  await metered.post(CHAT, request());
  await org.recordOf((firstAnswer = await verifyOnce()));
  recordsBefore = await org.records();
});

afterAll(async () => {
  mock.close();
  await Promise.all([original, ...copies].map((product) => product.stop()));
});

// The tests follow one backup, in order.
describe('backup', () => {
  it('refuses a running server, and a folder with no database, which it does not make', async () => {
    expect(await run(original, ['backup', file])).toEqual(refused('must stop first'));
    const empty = emptyCopy('serve');
    expect(await run(empty, ['backup', file])).toEqual(refused('no embedded database'));
    expect([existsSync(file), existsSync(empty.dataDir)]).toEqual([false, false]);
  });

  it('takes a killed server, with a record that had not reached the database, and leaves the keys out', async () => {
    await original.end('SIGKILL');
    const waiting = newHeader({ org_id: org.id, action: 'scan', request_id: WAITING_ID, actor_id: metered.id });
    appendFileSync(join(original.dataDir, 'journal', '0000009999.log'), `${canonicalJson(waiting)}\n{"id": "half`);
    const ending = await run(original, ['backup', file]);
    expect(ending).toEqual(succeeded);
    expect(ending.stdout).toContain('cannot be restored without the master key');
    expect(statSync(file).mode & 0o777).toBe(0o600);
    const content = gunzipSync(readFileSync(file));
    const sought = [masterKey, PROVIDER_KEY, metered.key, WAITING_ID];
    expect(sought.filter((value) => content.includes(value))).toEqual([WAITING_ID]);
  });
});

describe('restore', () => {
  it('refuses a database that is in use, a file that is cut short, and no master key', async () => {
    expect(await run(original, ['restore', file])).toEqual(refused('used already'));
    const copy = emptyCopy('serve');
    writeFileSync(`${file}.cut`, readFileSync(file).subarray(0, -40));
    expect(await run(copy, ['restore', `${file}.cut`])).toEqual(refused('cut short'));
    expect(existsSync(copy.dataDir)).toBe(false);
    expect(await run(copy, ['restore', file])).toEqual(refused('needs its master key'));
  });

  it('loses nothing, even after a try with the wrong master key', async () => {
    const copy = emptyCopy('serve');
    expect(await run(copy, ['restore', file], { SALLYPORT_MASTER_KEY: newSecret() })).toEqual(
      refused('SALLYPORT_MASTER_KEY is not the master key'),
    );
    expect(await run(copy, ['restore', file], { SALLYPORT_MASTER_KEY: masterKey })).toEqual(succeeded);
    await copy.start({ SALLYPORT_MASTER_KEY: masterKey });
    await expectNothingLost().finally(() => copy.end());
  });
});

describeWithServers('the move to PostgreSQL', () => {
  let mesh;

  it('loses nothing, from a backup that holds its master key', async () => {
    mesh = emptyCopy('mesh');
    expect(await run(original, ['backup', '--with-master-key', `${file}.whole`])).toEqual(succeeded);
    expect(await run(mesh, ['restore', '--mesh', `${file}.whole`])).toEqual(succeeded);
    await mesh.start();
    await expectNothingLost();
  });

  it('resets the operator key while the mesh runs, given its database and master key', async () => {
    const env = { DATABASE_URL: databaseUrlOf(mesh), SALLYPORT_MASTER_KEY: masterKey };
    const key = keyIn(await run(mesh, ['keys', 'reset-operator', '--mesh'], env));
    expect((await new Caller(mesh.url, key).get('/api/admin/me')).body.role).toBe('operator');
    expect((await operatorOf(original).get('/api/admin/me')).status).toBe(401);
  });

  it('keeps a key file that the embedded database needs too', async () => {
    await mesh.end();
    cpSync(join(original.dataDir, 'embedded/database'), join(mesh.dataDir, 'embedded/database'), { recursive: true });
    expect(await run(mesh, ['keys', 'rotate-master', '--mesh'])).toEqual(refused('also opens the database in'));
  });

  afterAll(() => mesh.end());
});

describe('keys', () => {
  const rotate = (env) => run(original, ['keys', 'rotate-master'], env);
  const inFolder = (name) => join(original.dataDir, name);

  it('rotates a key file, keeps the old key for old backups, and finishes a rotation that was cut off', async () => {
    expect(await rotate()).toEqual(succeeded);
    const rotated = readFileSync(inFolder('master.key'), 'utf8');
    const retired = readdirSync(original.dataDir).find((name) => name.startsWith('master.key.until-'));
    expect([rotated.trim() === masterKey, readFileSync(inFolder(retired), 'utf8').trim()]).toEqual([false, masterKey]);

    // As after a crash between the database's commit and the change of files.
    renameSync(inFolder('master.key'), inFolder('master.key.next'));
    renameSync(inFolder(retired), inFolder('master.key'));
    expect(await rotate()).toEqual(succeeded);
    expect(readFileSync(inFolder('master.key'), 'utf8')).toBe(rotated);
  });

  it('rotates to a given key and resets the operator key, after which neither old one works', async () => {
    const previous = readFileSync(inFolder('master.key'), 'utf8');
    const next = newSecret();
    expect(await rotate({ SALLYPORT_MASTER_KEY: previous })).toEqual(refused('set SALLYPORT_NEW_MASTER_KEY'));
    expect(await rotate({ SALLYPORT_MASTER_KEY: previous, SALLYPORT_NEW_MASTER_KEY: next })).toEqual(succeeded);
    const reset = (key) => run(original, ['keys', 'reset-operator'], { SALLYPORT_MASTER_KEY: key });
    expect(await reset(previous)).toEqual(refused('is not the master key'));
    const operator = new Caller(original.url, keyIn(await reset(next)));

    // SALLYPORT_ADMIN_KEY still holds the key that was replaced.
    await original.start({ SALLYPORT_MASTER_KEY: next });
    expect((await operatorOf(original).get('/api/admin/me')).status).toBe(401);
    expect((await operator.get('/api/admin/audit-logs?action=key_updated')).body.items).toHaveLength(1);
    await expectNothingLost();
  });
});
