import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { ModelFolder } from './model-folder';

const BYTES = Buffer.from('weights '.repeat(5000));
const sha256 = createHash('sha256').update(BYTES).digest('hex');
const FILE = { repository: 'maker/model', revision: 'abc', path: 'onnx/model.onnx', sha256, bytes: BYTES.length };

const whole = (response) => response.end(BYTES);
const cut = (response) =>
  response.writeHead(200, { 'content-length': BYTES.length }).write('wei', () => response.destroy());
const altered = (response) => response.end(Buffer.from(BYTES).fill(0, 0, 1));

let server, folder, answers, paths;
const pull = () => folder.pull([FILE], { hub: `http://127.0.0.1:${server.address().port}` }, () => undefined);
const leftInFolder = () => readdirSync(dirname(folder.pathOf(FILE)));

beforeEach(async () => {
  paths = [];
  folder = new ModelFolder(mkdtempSync(join(tmpdir(), 'sallyport-models-')));
  server = createServer(
    ({ url }, response) => (paths.push(url), (answers.length > 1 ? answers.shift() : answers[0])(response)),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
});

afterEach(() => {
  server.close();
  rmSync(folder.root, { recursive: true });
});

it('fetches the pinned revision once, following a redirect', async () => {
  answers = [(response) => response.writeHead(302, { location: '/blob' }).end(), whole];
  await pull();
  await pull();
  expect(paths).toEqual(['/maker/model/resolve/abc/onnx/model.onnx', '/blob']);
  expect(await folder.stateOf(FILE)).toBe('ok');
});

it('fetches again what broke off or arrived altered', async () => {
  answers = [cut, altered, whole];
  await pull();
  expect(readFileSync(folder.pathOf(FILE))).toEqual(BYTES);
  expect(leftInFolder()).toEqual(['model.onnx']);
});

it('replaces a file that has gone bad, and clears away a download that was killed', async () => {
  answers = [whole];
  await pull();
  writeFileSync(folder.pathOf(FILE), 'wei');
  writeFileSync(`${folder.pathOf(FILE)}.old.part`, 'wei');
  utimesSync(`${folder.pathOf(FILE)}.old.part`, 0, 0);
  expect(await folder.stateOf(FILE)).toBe('corrupt');
  await pull();
  expect([await folder.stateOf(FILE), leftInFolder()]).toEqual(['ok', ['model.onnx']]);
});

it.each([
  ['wrong SHA-256', altered, 3],
  ['answered 403', (response) => response.writeHead(403).end(), 1],
  ['longer than it should be', (response) => response.end(Buffer.concat([BYTES, BYTES])), 3],
])('keeps nothing, and names the file and the cause: %s', async (cause, answer, tries) => {
  answers = [answer];
  await expect(pull()).rejects.toThrow(new RegExp(`^maker/model/onnx/model.onnx: .*${cause}`));
  expect([paths.length, leftInFolder()]).toEqual([tries, []]);
});
