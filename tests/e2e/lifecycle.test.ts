import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, renameSync, statSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { newSecret } from '@sallyport/platform/crypto';
import { Caller } from '../support/caller';
import { runCommand } from '../support/command';
import { eventually } from '../support/eventually';
import { describeEachMode } from '../support/modes';
import { newOrg, operatorOf } from '../support/org';
import { CARD, HARMLESS } from '../support/samples';

/** Those that have not ended. One that waits to be reaped has. */
function alive(pids) {
  const { stdout } = spawnSync('ps', ['-o', 'pid=,stat=', '-p', pids.join()], { encoding: 'utf8' });
  return stdout.split('\n').filter((line) => /\d +[^Z ]/.test(line));
}

// The tests take one data folder through its life, in order.
describeEachMode(
  'starting and stopping',
  (running) => {
    let product;
    let operator;
    let org;
    beforeAll(async () => {
      product = running.product;
      operator = new Caller(product.url, /Operator key.*: (\S+)/.exec(product.output)[1]);
      org = await newOrg({ url: product.url, operatorKey: operator.key });
    });

    it('prints a curl line that works', async () => {
      const [, url, key, body] = /curl (\S+) -H "Authorization: Bearer (\S+)" -d '(.*)'/.exec(product.output);
      const { origin, pathname } = new URL(url);
      expect((await new Caller(origin, key).post(pathname, body)).body.decision).toBe('BLOCKED');
    });

    it('keeps its data folder to itself', async () => {
      expect(statSync(product.dataDir).mode & 0o777).toBe(0o700);
      const { status, stderr } = await runCommand([running.mode], { env: { SALLYPORT_DATA_DIR: product.dataDir } });
      expect([status, stderr]).toEqual([1, expect.stringMatching(/^sallyport: the data folder .* is in use .*\n$/)]);
      expect((await operator.get('/ready')).status).toBe(200);
    });

    it('finishes a request in flight on SIGTERM, ends every process, and has the record next time', async () => {
      const pids = Object.values(product.processes);
      expect(alive(pids)).toHaveLength(pids.length);
      const call = request(`${product.url}/api/v1/verify`, {
        method: 'POST',
        headers: { 'x-api-key': org.admin.key, expect: '100-continue', connection: 'keep-alive' },
      });
      await once(call, 'continue');
      const ending = product.end('SIGTERM');
      await eventually(() => expect(operator.get('/health')).rejects.toThrow());
      call.end(JSON.stringify({ prompt: `${'Plain words. '.repeat(2000)}${CARD}` }));
      const [response] = await once(call, 'response');
      expect((await json(response)).decision).toBe('MODIFIED');
      expect(await ending).toBe(0);
      expect(alive(pids)).toEqual([]);

      await product.start();
      expect(await org.recordOf({ requestId: response.headers['x-request-id'] })).toMatchObject({ outcome: 'REDACT' });
      expect(product.output.match(/Operator key/g)).toHaveLength(1);
    });

    it('loses no answered request to SIGKILL of every process', async () => {
      const answers = [];
      const pids = Object.values(product.processes);
      const keepAsking = async () => {
        while (answers.length < 200) answers.push(await org.admin.post('/api/v1/verify', { prompt: HARMLESS }));
      };
      const callers = Array.from({ length: 8 }, keepAsking);
      const settled = Promise.allSettled(callers);
      await Promise.race(callers);
      for (const pid of pids) process.kill(pid, 'SIGKILL');
      await Promise.all([settled, product.end('SIGKILL')]);
      await eventually(() => expect(alive(pids)).toEqual([]));

      await product.start();
      const hashes = answers.filter(({ status }) => status === 200).map(({ body }) => body.integrity_hash);
      expect(hashes.length).toBeGreaterThanOrEqual(200);
      await eventually(async () => {
        const stored = (await org.records({ action: 'verify', limit: '500' })).map((each) => each.integrity_hash);
        expect(hashes.filter((hash) => !stored.includes(hash))).toEqual([]);
      });
      expect((await org.admin.get('/api/admin/audit-logs/verify')).body.ok).toBe(true);
    });

    it('leaves no process behind when the command alone is killed', async () => {
      const pids = Object.values(product.processes);
      await product.end('SIGKILL');
      await eventually(() => expect(alive(pids)).toEqual([]));
    });

    it('refuses a wrong or missing master key in one line, and makes no new one', async () => {
      await product.end();
      const file = join(product.dataDir, 'master.key');
      await expect(product.start({ SALLYPORT_MASTER_KEY: newSecret() })).rejects.toThrow(
        /^sallyport: SALLYPORT_MASTER_KEY is not the master key.*$/,
      );
      renameSync(file, `${file}.away`);
      await expect(product.start()).rejects.toThrow(/^sallyport: this database needs its master key.*$/);
      expect(existsSync(file)).toBe(false);
      renameSync(`${file}.away`, file);
    });

    it('replaces a lost operator key with SALLYPORT_ADMIN_KEY', async () => {
      await product.end();
      await product.start({ SALLYPORT_ADMIN_KEY: product.operatorKey });
      expect((await operatorOf(product).get('/api/admin/me')).body.role).toBe('operator');
      expect((await operator.get('/api/admin/me')).status).toBe(401);
    });
  },
  { env: { SALLYPORT_ADMIN_KEY: undefined }, fromScratch: true },
);
