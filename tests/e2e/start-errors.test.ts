import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { newSecret } from '@sallyport/platform/crypto';
import { runCommand } from '../support/command';
import { freePorts } from '../support/product';
import { describeWithServers } from '../support/servers';

let folder;
/** Holds a port, and hangs up on whoever calls. */
let squatter;
let taken;

beforeAll(async () => {
  folder = mkdtempSync(join(tmpdir(), 'sallyport-test-'));
  taken = (await freePorts(2)) + 1;
  squatter = createServer((socket) => socket.destroy()).listen(taken, '127.0.0.1');
  await once(squatter, 'listening');
});

afterAll(() => {
  squatter.close();
  rmSync(folder, { recursive: true, force: true });
});

/** The line that a start fails with. */
async function failureOf(args, env) {
  const defaults = { SALLYPORT_DATA_DIR: join(folder, 'data'), SALLYPORT_PORT: String(await freePorts()) };
  const ending = await runCommand(args, { env: { ...defaults, SALLYPORT_GRPC_PORT: '0', ...env } });
  expect(ending).toEqual({ status: 1, stdout: '', stderr: expect.stringMatching(/^sallyport: .+\n$/) });
  return ending.stderr;
}

describe.each(['serve', 'mesh'])('%s', (mode) => {
  it.each(['SALLYPORT_PORT', 'SALLYPORT_GRPC_PORT'])('names a taken %s', async (variable) => {
    expect(await failureOf([mode], { [variable]: String(taken) })).toContain(
      `port ${taken} is already in use (${variable}`,
    );
  });

  it('names each bad variable, and shows no value', async () => {
    const line = await failureOf([mode], { SALLYPORT_PORT: 'eighty', SALLYPORT_ADMIN_KEY: 'tooshort' });
    expect(line).toMatch(/SALLYPORT_PORT must be .*SALLYPORT_ADMIN_KEY must have 24/);
    expect(line).not.toContain('tooshort');
  });

  it('names a data folder that is a file', async () => {
    writeFileSync(join(folder, 'file'), '');
    expect(await failureOf([mode], { SALLYPORT_DATA_DIR: join(folder, 'file') })).toContain('it is a file');
  });
});

it("names a later gateway's taken port", async () => {
  expect(await failureOf(['mesh', '--gateways', '2'], { SALLYPORT_PORT: String(taken - 1) })).toContain(
    `port ${taken}`,
  );
});

it.each(['mesh --gateways 0', 'serve --port', 'sevre'])('refuses the usage "%s"', async (line) => {
  const { status, stderr } = await runCommand(line.split(' '));
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^error: /)]);
});

describeWithServers("the mesh's servers", () => {
  it.each([
    ['nats-server', 'apt-get install nats-server'],
    ['initdb', 'apt-get install postgresql'],
  ])('says how to install a missing %s', async (program, remedy) => {
    // The mesh also looks outside PATH, so the program is hidden from it instead.
    const script = join(folder, 'hide.cjs');
    writeFileSync(
      script,
      `const fs = require('node:fs'), { existsSync } = fs;
       fs.existsSync = (path) => !String(path).endsWith('/${program}') && existsSync(path);`,
    );
    expect(await failureOf(['mesh'], { NODE_OPTIONS: `--require "${script}"` })).toContain(remedy);
  });

  it.each([
    ['DATABASE_URL', 'postgres', /cannot connect to the database/],
    ['DATABASE_URL', 'mysql', /DATABASE_URL must be like/],
    ['NATS_URL', 'nats', /cannot connect to NATS/],
    ['NATS_URL', 'http', /NATS_URL must be like/],
  ])('names a %s of %s:// that does not work, and shows no password', async (variable, scheme, message) => {
    const password = newSecret();
    const line = await failureOf(['mesh'], { [variable]: `${scheme}://user:${password}@127.0.0.1:${taken}` });
    expect(line).toMatch(message);
    expect(line).not.toContain(password);
  });
});

describe('migrate', () => {
  const complete = () => ({
    DATABASE_URL: `postgres://sallyport@127.0.0.1:${taken}/sallyport`,
    NATS_URL: `nats://127.0.0.1:${taken}`,
    SALLYPORT_MASTER_KEY: newSecret(),
    SALLYPORT_INTERNAL_KEY: newSecret(),
    SALLYPORT_LOG_LEVEL: 'error',
  });

  it.each(['DATABASE_URL', 'SALLYPORT_INTERNAL_KEY'])('names a missing %s without waiting', async (variable) => {
    expect(await failureOf(['migrate'], { ...complete(), [variable]: '' })).toContain(`${variable} must be set`);
  });

  it('gives up on a database that does not come', async () => {
    expect(await failureOf(['migrate', '--wait', '1'], complete())).toContain('cannot connect to the database');
  });
});
