import { once } from 'node:events';
import { createServer } from 'node:http';
import { inspect } from 'node:util';
import fc from 'fast-check';
import { SallyportClient, SallyportError } from './index';
import { answerOf, readers } from './replies';

const KEY = 'made-up-key';
const PASS = { valid: true, action: 'pass' };
const CALLS = {
  validate: (client) => client.validate({ prompt: 'x' }),
  validateOutput: (client) => client.validateOutput({ output: 'x' }),
  verify: (client) => client.verify({ prompt: 'x' }),
  scan: (client) => client.scan({ content: 'x' }),
  decide: (client) => client.decide({ tool_name: 'x' }),
  redact: (client) => client.redact({ result: 'x' }),
  approvalStatus: (client) => client.approvalStatus({ trace_id: 'x' }),
};

let url, client, reply, seen;
const server = createServer((request, response) => {
  seen.push(request);
  reply(response);
});
const json =
  (status, body, headers = {}) =>
  (response) =>
    response.writeHead(status, headers).end(JSON.stringify(body));

beforeAll(async () => {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  url = `http://127.0.0.1:${server.address().port}`;
  client = new SallyportClient({ url, key: KEY });
});
beforeEach(() => void (seen = []));
afterAll(() => void server.close().closeAllConnections());

describe.each(Object.entries(CALLS))('%s', (_, call) => {
  it.each([
    ['a login page', 'malformed', (response) => response.end('<html>Sign in</html>')],
    ['an empty reply', 'malformed', (response) => response.end()],
    ['JSON with no decision', 'malformed', json(200, { ok: true, data: {} })],
    ['null', 'malformed', json(200, null)],
    ["another proxy's 403", 'malformed', json(403, { message: 'Forbidden' })],
    ['a failed detector', 'refused', json(503, { error: { code: 'INSPECTION_UNAVAILABLE', message: 'try later' } })],
    ['a closed connection', 'unreachable', (response) => response.destroy()],
    ['half a reply', 'unreachable', (response) => response.write('{"valid":true', () => response.destroy())],
  ])('throws for %s', async (_, kind, given) => {
    reply = given;
    const error = await call(client).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(SallyportError);
    expect(error.kind).toBe(kind);
  });
});

it.each([
  [500, { decision: 'ERROR', reason: 'internal error', output: '' }, 'refused'],
  [200, { decision: 'ERROR', reason: 'internal error', output: '' }, 'malformed'],
  [403, { decision: 'PASSED', output: 'x' }, 'malformed'],
  [200, { decision: 'PASSED' }, 'malformed'],
])('takes no decision from verify for %d %j', async (status, body, kind) => {
  reply = json(status, body);
  await expect(CALLS.verify(client)).rejects.toMatchObject({ kind, status });
});

it('takes no JSON for an answer by chance, and throws only its own error', () => {
  const anyReply = [fc.constantFrom(200, 202, 403, 503), fc.json(), fc.constantFrom(...Object.values(readers))];
  fc.assert(
    fc.property(...anyReply, (status, text, read) => {
      expect(() => answerOf(new Response(null, { status }), text, read)).toThrow(SallyportError);
    }),
  );
});

it('says how long to wait, and which request was refused', async () => {
  reply = json(
    429,
    { valid: false, reason: 'rate_limited', message: 'slow down' },
    { 'retry-after': '7', 'x-request-id': 'r1' },
  );
  await expect(CALLS.validate(client)).rejects.toMatchObject({
    message: 'slow down (429)',
    code: 'rate_limited',
    retryAfterSeconds: 7,
    requestId: 'r1',
  });
});

it('follows no redirect', async () => {
  reply = json(307, PASS, { location: `${url}/elsewhere` });
  await expect(CALLS.validate(client)).rejects.toMatchObject({ kind: 'malformed', status: 307 });
  expect(seen).toHaveLength(1);
});

it.each([
  ['no reply', () => undefined],
  ['a reply that stalls', (response) => response.write('{')],
])('times out on %s', async (_, given) => {
  reply = given;
  const hasty = new SallyportClient({ url, key: KEY, timeoutMs: 100 });
  await expect(CALLS.verify(hasty)).rejects.toMatchObject({ kind: 'timeout' });
});

it("ends a call on the caller's signal", async () => {
  const controller = new AbortController();
  reply = () => controller.abort();
  await expect(client.verify({ prompt: 'x' }, { signal: controller.signal })).rejects.toMatchObject({
    kind: 'aborted',
  });
});

it.each([
  ['/', '/validate'],
  ['/v1/ \n', '/validate'],
  ['/guard/', '/guard/validate'],
])('takes a URL that ends in %j, and a key as a file holds it', async (ending, path) => {
  reply = json(200, PASS);
  const tidy = new SallyportClient({ url: url + ending, key: `${KEY}\r\n` });
  await tidy.validate({ prompt: 'x' }, { headers: { traceparent: 'parent', Authorization: 'other' } });
  expect(seen).toMatchObject([{ url: path, headers: { authorization: `Bearer ${KEY}`, traceparent: 'parent' } }]);
});

it.each([
  [{ url: 'localhost:8080' }, /^url must/],
  [{ url: undefined }, /^url must/],
  [{ url: 'http://me:hidden@127.0.0.1' }, /^url must(?!.*hidden)/],
  [{ key: undefined }, /^key must/],
  [{ key: 'hidden\nkey' }, /^key must(?!.*hidden)/],
  [{ timeoutMs: Infinity }, /^timeoutMs must/],
])('refuses the options %j', (options, message) => {
  expect(() => new SallyportClient({ url, key: KEY, ...options })).toThrow(message);
});

it('keeps its key out of a log', () => {
  expect(inspect(client, { showHidden: true }) + JSON.stringify(client)).not.toContain(KEY);
});
