import { randomUUID } from 'node:crypto';
import { copyFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { RequestError, SERVICES } from '@sallyport/contracts/proto';
import { Certificates, connectTo, GrpcTransport } from '@sallyport/platform/grpc';
import { protoPath } from 'grpc-health-check';
import { newAuthority } from '../support/certificates';
import { eventually } from '../support/eventually';
import { GrpcCaller } from '../support/grpc';
import { freePorts } from '../support/product';

const service = SERVICES.scanner;
const credential = randomUUID();
const folder = mkdtempSync(join(tmpdir(), 'sallyport-transport-'));
const logger = { fault: jest.fn(), warn: jest.fn() };
const opened = [];
const own = (resource) => (opened.push(resource), resource);

afterEach(async () => {
  for (const resource of opened.splice(0).reverse()) await resource.close();
});
afterAll(() => rmSync(folder, { recursive: true }));

/** A replica whose `findThreats` answers with what `answer` gives. Only a call of its own has headers. */
async function replica(answer = ({ content }) => content, options = {}) {
  const settings = { host: '127.0.0.1', port: 0, maxMessageBytes: 1 << 20, callTimeoutMs: 30_000, logger };
  const server = own(new GrpcTransport({ ...settings, service, access: { credential }, ...options }));
  const handle = async (request, context) => ({
    score: 0,
    threats: [],
    severity: 'header' in context ? 'unary' : 'lane',
    excerpt: await answer(request, context),
  });
  for (const { name } of Object.values(service.methods)) server.addHandler(`/${service.fullName}/${name}`, handle);
  await promisify(server.listen.bind(server))();
  server.setServing(true);
  return server;
}

function caller(address, options = {}) {
  const settings = { address, credential, maxMessageBytes: 1 << 20, usesLanes: true };
  const { api } = own(connectTo(service, { ...settings, ...options }));
  return (content, context = {}) =>
    api.findThreats(
      { content, sourceType: '', caller: '' },
      { requestId: 'req_1', deadline: Date.now() + 30_000, ...context },
    );
}

async function onLane(server, options) {
  const call = caller(`127.0.0.1:${server.port}`, options);
  await eventually(async () => expect((await call('')).severity).toBe('lane'));
  return call;
}

function gate() {
  let open;
  return { opened: new Promise((resolve) => (open = resolve)), open };
}

describe('a lane', () => {
  it('gives each call its own answer and context, while a slow one waits', async () => {
    const slow = gate();
    const call = await onLane(
      await replica(async ({ content }, { requestId, traceparent }) => {
        if (content === 'slow') await slow.opened;
        return `${content} ${requestId} ${traceparent}`;
      }),
    );
    const traceparent = `00-${'a'.repeat(32)}-${'b'.repeat(16)}-01`;
    const waiting = call('slow');
    const numbers = Array.from({ length: 500 }, (_, at) => at);
    const answers = await Promise.all(numbers.map((at) => call(`é${at}`, { requestId: `r${at}`, traceparent })));
    expect(answers.map(({ excerpt }) => excerpt)).toEqual(numbers.map((at) => `é${at} r${at} ${traceparent}`));
    slow.open();
    expect((await waiting).excerpt).toBe('slow req_1 undefined');
  });

  it.each([
    ['lane', ''],
    ['unary', ' '.repeat(100_000)],
  ])("passes on a refusal and hides a fault's message (%s)", async (way, padding) => {
    const call = await onLane(
      await replica(({ content }) => {
        if (content.startsWith('refuse')) throw new RequestError('config_missing', 'no such version', 'stale');
        if (content.startsWith('fail')) throw new Error('quotes a prompt');
        return '';
      }),
    );
    expect((await call(padding)).severity).toBe(way);
    const refusal = { kind: 'config_missing', message: 'no such version', code: 'stale' };
    await expect(call(`refuse${padding}`)).rejects.toMatchObject(refusal);
    await expect(call(`fail${padding}`)).rejects.toEqual(new Error('scanner failed'));
  });

  it('tells the replica of a caller that has left or run out of time', async () => {
    const signals = [];
    const call = await onLane(
      await replica(({ content }, { signal }) => {
        if (!content) return '';
        signals.push(signal);
        return new Promise((resolve) => signal.addEventListener('abort', () => resolve('late')));
      }),
    );
    const leaving = new AbortController();
    const left = call('a', { signal: leaving.signal });
    await eventually(() => expect(signals).toHaveLength(1));
    leaving.abort();
    await expect(left).rejects.toThrow('CANCELLED');
    await expect(call('b', { deadline: Date.now() + 50 })).rejects.toThrow('DEADLINE_EXCEEDED');
    await eventually(() => expect(signals.map(({ aborted }) => aborted)).toEqual([true, true]));
  });

  it('finishes its calls when the replica stops', async () => {
    const [arrived, slow] = [gate(), gate()];
    const server = await replica(({ content }) => content && (arrived.open(), slow.opened));
    const waiting = (await onLane(server))('slow');
    await arrived.opened;
    const closed = server.close();
    slow.open('answered');
    expect((await waiting).excerpt).toBe('answered');
    await closed;
  });

  it('is cut off by a replica that has waited its limit to stop', async () => {
    const arrived = gate();
    const server = await replica(({ content }) => content && (arrived.open(), gate().opened), { callTimeoutMs: 100 });
    const failed = expect((await onLane(server))('never')).rejects.toThrow(/\((CANCELLED|UNAVAILABLE|INTERNAL)\)/);
    await arrived.opened;
    await Promise.all([server.close(), failed]);
  });

  it('needs the credential', async () => {
    const answer = jest.fn(() => '');
    const call = caller(`127.0.0.1:${(await replica(answer)).port}`, { credential: 'another' });
    for (let count = 0; count < 20; count += 1) await expect(call('text')).rejects.toThrow('UNAUTHENTICATED');
    expect(answer).not.toHaveBeenCalled();
  });
});

// Only Linux has all of 127/8 on its loopback device.
(process.platform === 'linux' ? it : it.skip).each([true, false])(
  'spreads calls over replicas as they come and go (lanes: %s)',
  async (usesLanes) => {
    const { port } = await replica(() => 'first');
    await replica(() => 'second', { host: '127.0.0.2', port });
    let addresses = ['127.0.0.1'];
    const call = caller(`localhost:${port}`, { usesLanes, resolve: async () => addresses });
    const served = async () => (await Promise.all([1, 2, 3, 4].map(() => call('')))).map(({ excerpt }) => excerpt);
    expect(await served()).toEqual(Array(4).fill('first'));
    addresses = ['127.0.0.1', '127.0.0.2'];
    await eventually(async () => expect((await served()).sort()).toEqual(['first', 'first', 'second', 'second']));
    addresses = ['127.0.0.2'];
    await eventually(async () => expect(await served()).toEqual(Array(4).fill('second')));
  },
);

it('gives a call that one replica dropped to another, but not a call that was refused', async () => {
  const seen = [];
  const answerAs =
    (name) =>
    async ({ content }) => {
      if (content === '') return name;
      seen.push(name);
      if (content === 'bad') throw new RequestError('unavailable', 'the queue is full');
      if (name === 'second') return name;
      first.unwrap().forceShutdown();
      return gate().opened;
    };
  const first = await replica(answerAs('first'));
  await replica(answerAs('second'), { host: '127.0.0.2', port: first.port });
  const call = caller(`localhost:${first.port}`, { resolve: async () => ['127.0.0.1', '127.0.0.2'] });
  const both = async (text) => (await Promise.all([call(text), call(text)])).map(({ excerpt }) => excerpt).sort();
  await eventually(async () => expect(await both('')).toEqual(['first', 'second']));

  await expect(call('bad')).rejects.toThrow('the queue is full');
  expect(seen.splice(0)).toHaveLength(1);
  expect(await both('text')).toEqual(['second', 'second']);
  expect(seen).toContain('first');
});

describe('TLS', () => {
  const [issue, issueElsewhere] = [newAuthority(folder), newAuthority(folder)];
  const holding = (files) => ({ certificates: own(new Certificates(files, logger)) });
  const byNumber = { resolve: async () => ['127.0.0.1'] };

  it("carries calls to a replica that proves the service's name, and health in the clear beside it", async () => {
    const probePort = await freePorts();
    const { port } = await replica(undefined, { ...holding(issue('localhost')), probePort });
    const call = caller(`localhost:${port}`, { ...holding(issue('gateway')), ...byNumber });
    await eventually(async () => expect(await call('text')).toMatchObject({ excerpt: 'text', severity: 'lane' }));
    const health = own(new GrpcCaller(`127.0.0.1:${probePort}`, protoPath, 'grpc.health.v1.Health'));
    expect((await health.call('Check', {})).reply).toEqual({ status: 'SERVING' });
    await expect(caller(`127.0.0.1:${probePort}`)('text')).rejects.toThrow('UNIMPLEMENTED');
  });

  it.each([
    ['a caller in the clear', () => issue('localhost'), () => undefined],
    ['a caller of another authority', () => issue('localhost'), () => ({ ...issueElsewhere('a'), ...trusting() })],
    ['a replica of another authority', () => ({ ...issueElsewhere('localhost'), ...trusting() }), () => issue('a')],
    ['a replica with another name', () => issue('policy'), () => issue('a')],
  ])('refuses %s', async (_, ofReplica, ofCaller) => {
    const answer = jest.fn(() => '');
    const { port } = await replica(answer, holding(ofReplica()));
    const files = ofCaller();
    const call = caller(`localhost:${port}`, { ...(files && holding(files)), ...byNumber });
    for (let count = 0; count < 3; count += 1) await expect(call('text')).rejects.toThrow('unavailable');
    expect(answer).not.toHaveBeenCalled();
  });
  const trusting = () => ({ caFile: issue('any').caFile });

  it('takes renewed files, and keeps the old ones while the new are half there', async () => {
    const [files, renewed] = [issue('127.0.0.1'), issue('localhost')];
    const { certificates } = holding(files);
    const { port } = await replica(undefined, { certificates });
    const callAt = (host) => caller(`${host}:${port}`, { ...holding(issue('gateway')), ...byNumber })('text');
    copyFileSync(renewed.certFile, files.certFile);
    certificates.reread();
    expect(logger.warn).toHaveBeenCalledWith(expect.any(String), { cause: expect.stringContaining('is not the key') });
    expect((await callAt('127.0.0.1')).excerpt).toBe('text');
    copyFileSync(renewed.keyFile, files.keyFile);
    certificates.reread();
    expect((await callAt('localhost')).excerpt).toBe('text');
  });

  it('names the file that cannot be used', () => {
    const files = issue('localhost');
    const text = join(folder, 'text');
    writeFileSync(text, 'not a key');
    expect(() => holding({ ...files, caFile: join(folder, 'none') })).toThrow(/cannot read SALLYPORT_TLS_CA_FILE/);
    expect(() => holding({ ...files, keyFile: text })).toThrow(/SALLYPORT_TLS_KEY_FILE must hold a PEM key/);
    expect(() => holding({ ...files, certFile: files.keyFile })).toThrow(/SALLYPORT_TLS_CERT_FILE must hold/);
  });
});
