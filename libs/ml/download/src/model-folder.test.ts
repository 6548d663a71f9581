import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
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

/** Serves `count` bytes from where the request asks, and breaks off if the file has more. */
const ranged = (count) => (response, range) => {
  const from = Number(/\d+/.exec(range)?.[0] ?? 0);
  response.writeHead(range ? 206 : 200, { 'content-length': BYTES.length - from });
  if (from + count >= BYTES.length) response.end(BYTES.subarray(from));
  else response.write(BYTES.subarray(from, from + count), () => setTimeout(() => response.destroy(), 100));
};
const status = (code, headers) => (response) => response.writeHead(code, headers).end();

let server, folder, answers, paths, ranges;
const pull = () => folder.pull([FILE], { hub: `http://127.0.0.1:${server.address().port}` }, () => undefined);
const leftInFolder = () => readdirSync(dirname(folder.pathOf(FILE)));

beforeEach(async () => {
  [paths, ranges] = [[], []];
  folder = new ModelFolder(mkdtempSync(join(tmpdir(), 'sallyport-models-')));
  server = createServer(({ url, headers: { range } }, response) => {
    paths.push(url);
    ranges.push(range);
    (answers.length > 1 ? answers.shift() : answers[0])(response, range);
  });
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

it('resumes through a redirect, for as long as each try brings something new', async () => {
  answers = [ranged(8000), status(302, { location: '/blob' }), ranged(8000)];
  await pull();
  expect(ranges).toEqual([undefined, ...[8000, 8000, 16000, 24000, 32000].map((from) => `bytes=${from}-`)]);
  expect(readFileSync(folder.pathOf(FILE))).toEqual(BYTES);
});

it('resumes what an earlier start left, and starts again if that was damaged', async () => {
  answers = [ranged(8000), status(403), ranged(Infinity)];
  await expect(pull()).rejects.toThrow('answered 403');
  writeFileSync(`${folder.pathOf(FILE)}.part`, 'X', { flag: 'r+' });
  await pull();
  expect(ranges.slice(2)).toEqual(['bytes=8000-', undefined]);
  expect([await folder.stateOf(FILE), leftInFolder()]).toEqual(['ok', ['model.onnx']]);
});

it.each([
  ['a connection that is reset', [(response) => response.destroy(), whole], [undefined, undefined]],
  ['a refused range', [ranged(100), status(416), whole], [undefined, 'bytes=100-', undefined]],
  [
    'a body that ends early',
    [(response) => response.end(BYTES.subarray(0, 9)), ranged(Infinity)],
    [undefined, 'bytes=9-'],
  ],
])('goes on after %s', async (_, given, asked) => {
  answers = given;
  await pull();
  expect([await folder.stateOf(FILE), ranges]).toEqual(['ok', asked]);
});

it('downloads a file once when two pull it together', async () => {
  answers = [whole];
  await Promise.all([pull(), pull()]);
  expect([paths.length, await folder.stateOf(FILE), leftInFolder()]).toEqual([1, 'ok', ['model.onnx']]);
});

it.each([
  [429, (until) => String(Math.ceil((until - Date.now()) / 1000))],
  [503, (until) => new Date(until).toUTCString()],
])('waits as long as Retry-After asks, after %d', async (code, headerOf) => {
  const until = Math.ceil(Date.now() / 1000 + 1) * 1000;
  answers = [(response) => status(code, { 'retry-after': headerOf(until) })(response), whole];
  await pull();
  // A timer may fire a moment early.
  expect([paths.length, Date.now() > until - 10]).toEqual([2, true]);
});

it('leaves a long wait to its caller', async () => {
  answers = [status(429, { 'retry-after': '3600' })];
  await expect(pull()).rejects.toMatchObject({
    message: expect.stringContaining('a wait of 3600 s'),
    cause: { retryAfterMs: 3_600_000 },
  });
  expect(paths).toHaveLength(1);
});

it('replaces a file that has gone bad', async () => {
  answers = [whole];
  await pull();
  writeFileSync(folder.pathOf(FILE), 'wei');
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
