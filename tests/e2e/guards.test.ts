import { once } from 'node:events';
import { request } from 'node:http';
import { connect } from 'node:net';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { newApiKey } from '@sallyport/platform/crypto';
import { Caller } from '../support/caller';
import { eventually } from '../support/eventually';
import { GrpcCaller } from '../support/grpc';
import { describeMode } from '../support/modes';
import { HARMLESS } from '../support/samples';

const FAILURES = 5;
const env = {
  SALLYPORT_MAX_AUTH_FAILURES: String(FAILURES),
  SALLYPORT_BODY_TIMEOUT_MS: '2000',
  SALLYPORT_DRAIN_MS: '4000',
};

// In order: the address is past its limit after the third test, and the last stops the server.
describeMode('careless and slow callers', { mode: 'serve', env }, (running) => {
  let admin;
  let stranger;
  beforeAll(async () => {
    ({ admin } = await running.newOrg());
    stranger = new Caller(admin.url);
  });

  function begin(path, headers = { 'x-api-key': admin.key }) {
    const call = request(admin.url + path, { method: 'POST', headers: { ...headers, connection: 'keep-alive' } });
    call.on('error', () => undefined).write('{"prompt": "Hello"');
    const answer = once(call, 'response').then(async ([response]) => ({
      status: response.statusCode,
      connection: response.headers.connection,
      body: await json(response),
    }));
    return { call, answer };
  }

  it('does not parse a large body with no key, and takes one that has its token', async () => {
    const unparsable = `{"prompt": "${'a'.repeat(200_000)}", oops`;
    expect((await stranger.post('/validate', unparsable)).body.reason).toBe('not_found');
    const large = { prompt: `${HARMLESS} `.repeat(5000), token: admin.key };
    expect((await stranger.post('/validate', large)).body.action).toBe('pass');
  });

  it("refuses a path with doubled slashes in its family's shape", async () => {
    expect((await stranger.post('//validate', {})).body).toMatchObject({ valid: false, reason: 'not_found' });
    expect((await stranger.post('//api//v1/verify', {})).body.error.code).toBe('INVALID_API_KEY');
  });

  it('limits unknown keys over REST and gRPC together, and locks out no good key at that address', async () => {
    const grpc = new GrpcCaller(running.product.grpcAddress, 'sallyport/v1/guard.proto', 'sallyport.v1.Guard');
    const byGrpc = async (key) => (await grpc.call('Verify', { prompt: HARMLESS }, { authorization: key })).code;
    const guess = newApiKey();
    for (let count = 1; count < FAILURES; count += 1)
      expect((await new Caller(admin.url, newApiKey()).get('/api/admin/me')).status).toBe(401);
    expect(await byGrpc(guess)).toBe('UNAUTHENTICATED');

    const [inHeader, inBody, inLargeBody, code] = await Promise.all([
      new Caller(admin.url, guess).get('/api/admin/me', { 'x-forwarded-for': '192.0.2.1' }),
      stranger.post('/validate', { prompt: HARMLESS, token: guess }),
      stranger.post('/validate', { prompt: 'a'.repeat(200_000), token: guess }),
      byGrpc(guess),
    ]);
    expect([inHeader.status, inBody.status, inLargeBody.status, code]).toEqual([429, 429, 429, 'RESOURCE_EXHAUSTED']);
    expect(inHeader.headers.get('retry-after')).toBe('60');

    expect((await admin.get('/api/admin/me')).status).toBe(200);
    expect((await stranger.post('/validate', { prompt: HARMLESS, token: admin.key })).status).toBe(200);
    expect(await byGrpc(admin.key)).toBe('OK');
    grpc.close();
    expect(running.product.output.match(/keeps sending unknown keys/g)).toHaveLength(1);
    expect(running.product.output).not.toContain(guess);
  });

  it('times out a body that stalls or trickles, and waits for one that keeps coming', async () => {
    const [stalled, keyless, trickling, steady] = [
      begin('/api/v1/verify'),
      begin('/validate', {}),
      begin('/api/admin/groups'),
      begin('/api/v1/verify'),
    ];
    const feeding = setInterval(() => {
      trickling.call.write(' ');
      steady.call.write(' '.repeat(20_000));
    }, 100);
    const answers = await Promise.all([stalled.answer, keyless.answer, trickling.answer]);
    await sleep(500);
    clearInterval(feeding);
    steady.call.end('}');
    expect(answers).toMatchObject(
      [
        { error: { code: 'REQUEST_TIMEOUT' } },
        { valid: false, reason: 'request_timeout' },
        { detail: expect.stringContaining('limit of 2000 ms') },
      ].map((body) => ({ status: 408, connection: 'close', body })),
    );
    expect((await steady.answer).body.decision).toBe('PASSED');
  });

  it('stops being ready while it still answers, and is held up by no idle or stalled connection', async () => {
    const unused = connect(running.product.port, '127.0.0.1').resume();
    await once(unused, 'connect');
    const stalled = begin('/api/v1/verify');
    const ending = running.product.end('SIGTERM');
    await eventually(async () => expect((await stranger.get('/ready')).text).toContain('stopping'));
    expect((await admin.post('/api/v1/verify', { prompt: HARMLESS })).status).toBe(200);
    expect([(await stalled.answer).status, await ending]).toEqual([408, 0]);
  });
});
