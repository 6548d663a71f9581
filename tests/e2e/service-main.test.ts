import { randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runCommand } from '../support/command';

const folder = mkdtempSync(join(tmpdir(), 'sallyport-service-'));
afterAll(() => rmSync(folder, { recursive: true }));

// Plays the supervisor: once the service reports that it is ready, this prints the loaded files and stops it.
const preload = join(folder, 'list-files.js');
writeFileSync(
  preload,
  `if (process.argv[2] === 'service') {
    process.connected = true;
    process.send = () => {
      console.log(Object.keys(require.cache).join('\\n'));
      process.kill(process.pid, 'SIGTERM');
    };
  }`,
);

it.each(['scanner', 'inference', 'policy', 'toolguard'])(
  'starts %s without the database and NATS clients',
  async (name) => {
    const env = {
      NODE_OPTIONS: `--require ${preload}`,
      SALLYPORT_INTERNAL_KEY: randomUUID(),
      SALLYPORT_GRPC_PORT: '0',
      SALLYPORT_MODELS: 'off',
    };
    const { status, stdout } = await runCommand(['service', name], { env, cwd: folder });
    expect(status).toBe(0);
    expect(stdout).toContain('/node_modules/@grpc/grpc-js/');
    expect(stdout).not.toMatch(/\/node_modules\/(pg|nats|@prisma|@electric-sql)\//);
  },
);

it('lists the services when it is given another name', async () => {
  const ending = await runCommand(['service', 'constructor']);
  expect(ending).toMatchObject({ status: 1, stderr: expect.stringContaining('must be one of gateway, scanner') });
});
