import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { SERVICES } from '@sallyport/contracts/proto';
import { newSecret } from '@sallyport/platform/crypto';
import { runCommand } from '../support/command';
import { eventually } from '../support/eventually';
import { GrpcCaller } from '../support/grpc';
import { Observed } from '../support/observed';
import { COMMAND, freePorts } from '../support/product';

const TRACE_ID = 'ab'.repeat(16);
const KEY = newSecret();
/** Prints, as the process ends, every file that it has loaded. */
const LIST_MODULES = `data:text/javascript,${encodeURIComponent(`
  import { createRequire } from 'node:module';
  process.on('exit', () => console.log([...new Set(Object.keys(createRequire('/').cache).map(
    (path) => /@opentelemetry.sdk-node|prom-client|@nestjs.core/.exec(path)?.[0]))].join()));
`)}`;

const observed = new Observed();
const { collector } = observed;
afterEach(() => {
  collector.posts.length = 0;
  collector.isSilent = false;
});

/** Starts the smallest member of the mesh, makes one traced call, and stops it after `beforeStop`. */
async function runPolicy(env, beforeStop = async (_log) => undefined) {
  const child = fork(COMMAND, ['service', 'policy'], {
    execArgv: ['--import', LIST_MODULES],
    env: { SALLYPORT_INTERNAL_KEY: KEY, SALLYPORT_GRPC_PORT: '0', ...env },
    silent: true,
  });
  let log = '';
  child.stderr.on('data', (chunk) => (log += chunk));
  const ending = Promise.all([text(child.stdout), once(child, 'exit')]);
  try {
    const [{ grpcPort }] = await once(child, 'message');
    const caller = new GrpcCaller(
      `127.0.0.1:${grpcPort}`,
      'sallyport/internal/v1/policy.proto',
      SERVICES.policy.fullName,
    );
    const headers = { authorization: `Bearer ${KEY}`, traceparent: `00-${TRACE_ID}-${'cd'.repeat(8)}-01` };
    // It lacks the configuration that the call names, and says so.
    expect((await caller.call('Evaluate', {}, headers)).code).toBe('FAILED_PRECONDITION');
    caller.close();
    await beforeStop(() => log);
  } finally {
    child.kill();
  }
  const [loaded, [status]] = await ending;
  return { status, loaded: loaded.trim().split(',').filter(Boolean).sort() };
}

it('loads no telemetry library, and sends nothing, while it is off', async () => {
  const { OTEL_EXPORTER_OTLP_ENDPOINT } = observed.env;
  for (const env of [{}, { OTEL_EXPORTER_OTLP_ENDPOINT, OTEL_SDK_DISABLED: 'true' }])
    expect(await runPolicy(env)).toEqual({ status: 0, loaded: ['@nestjs/core'] });
  expect(collector.posts).toEqual([]);
});

it('loads no tracing for metrics alone', async () => {
  const { SALLYPORT_METRICS_PORT } = observed.env;
  expect((await runPolicy({ SALLYPORT_METRICS_PORT })).loaded).toEqual(['@nestjs/core', 'prom-client']);
});

it('sends its last spans as it stops, and does not wait for a collector that is silent', async () => {
  collector.isSilent = true;
  const ending = await runPolicy({
    // As an env file may leave it.
    OTEL_EXPORTER_OTLP_ENDPOINT: `"${observed.env.OTEL_EXPORTER_OTLP_ENDPOINT}"\r\n`,
    OTEL_BSP_SCHEDULE_DELAY: '600000',
    OTEL_BSP_EXPORT_TIMEOUT: '600000',
    OTEL_EXPORTER_OTLP_TIMEOUT: '600000',
  });
  // A stop that runs out of time ends with status 1.
  expect(ending).toEqual({ status: 0, loaded: ['@nestjs/core', '@opentelemetry/sdk-node'] });
  await eventually(() =>
    expect(collector.posts).toMatchObject([{ path: '/v1/traces', type: 'application/x-protobuf' }]),
  );
  expect(collector.posts[0].body.toString('hex')).toContain(TRACE_ID);
});

it('says in its log that spans are being dropped', async () => {
  collector.isSilent = true;
  const env = { ...observed.env, OTEL_EXPORTER_OTLP_TIMEOUT: '100' };
  const ending = await runPolicy(env, (log) => eventually(() => expect(log()).toContain('spans cannot be exported')));
  expect(ending.status).toBe(0);
});

describe('a bad setting', () => {
  const folder = mkdtempSync(join(tmpdir(), 'sallyport-test-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  const takenPort = () => new URL(observed.env.OTEL_EXPORTER_OTLP_ENDPOINT).port;

  it.each([
    ['serve', 'OTEL_EXPORTER_OTLP_ENDPOINT must be like', () => ({ OTEL_EXPORTER_OTLP_ENDPOINT: 'localhost:4318' })],
    ['mesh', 'OTEL_EXPORTER_OTLP_PROTOCOL must be', () => ({ ...observed.env, OTEL_EXPORTER_OTLP_PROTOCOL: 'http' })],
    ['serve', 'SALLYPORT_METRICS_PORT', () => ({ SALLYPORT_METRICS_PORT: takenPort() })],
    ['mesh', 'SALLYPORT_METRICS_PORT is the first of 8 ports', () => ({ SALLYPORT_METRICS_PORT: takenPort() })],
    ['serve', 'SALLYPORT_METRICS_PORT', (port) => ({ SALLYPORT_METRICS_PORT: port })],
  ])('stops %s with "%s"', async (mode, message, envFor) => {
    const port = String(await freePorts());
    const env = { SALLYPORT_DATA_DIR: folder, SALLYPORT_PORT: port, SALLYPORT_GRPC_PORT: '0', SALLYPORT_MODELS: 'off' };
    expect(await runCommand([mode], { env: { ...env, ...envFor(port) } })).toEqual({
      status: 1,
      stdout: '',
      stderr: expect.stringMatching(new RegExp(`^sallyport: .*${message}.*\n$`)),
    });
  });
});
