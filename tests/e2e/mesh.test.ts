import { readFileSync } from 'node:fs';
import { SERVICE_NAMES, SERVICES } from '@sallyport/contracts/proto';
import { Database, migrate } from '@sallyport/platform/db';
import { connect } from 'nats';
import { Client } from 'pg';
import { eventually } from '../support/eventually';
import { GrpcCaller } from '../support/grpc';
import { databaseUrlOf, natsOf, pidOf, sql, untilReady, whileDead, whileFrozen } from '../support/mesh';
import { describeMode } from '../support/modes';
import { EMAIL, HARMLESS, SSN } from '../support/samples';

const itOnLinux = process.platform === 'linux' ? it : it.skip;

describeMode('faults', { mode: 'mesh', gateways: 2, env: { SALLYPORT_CALL_TIMEOUT_MS: '4000' } }, (running) => {
  let product;
  let org;
  beforeEach(async () => {
    product = running.product;
    await untilReady(product);
    org = await eventually(() => running.newOrg());
  });

  const verify = (prompt = HARMLESS, caller = org.admin) => caller.post('/api/v1/verify', { prompt });
  const everyRoute = () =>
    Promise.all([
      verify(),
      org.admin.post('/validate', { prompt: HARMLESS }),
      // An output with no finding needs no word from policy.
      org.admin.post('/validate_output', { output: `Write to ${EMAIL}.` }),
      org.admin.get('/ready'),
    ]);
  const statusesOf = (answers) => answers.map(({ status }) => status);
  const environmentOf = (member) =>
    Object.fromEntries(
      readFileSync(`/proc/${pidOf(product, member)}/environ`, 'utf8')
        .split('\0')
        .map((entry) => entry.split('=')),
    );

  describe('the inside', () => {
    itOnLinux.each(SERVICE_NAMES)('%s refuses a call without the internal credential', async (name) => {
      const address = `127.0.0.1:${environmentOf(name).SALLYPORT_GRPC_PORT}`;
      const caller = new GrpcCaller(
        address,
        `sallyport/internal/v1/${name.replace('-', '_')}.proto`,
        SERVICES[name].fullName,
      );
      try {
        for (const method of Object.keys(caller.methods)) {
          for (const headers of [{}, { authorization: `Bearer ${product.operatorKey}` }]) {
            expect((await caller.call(method, {}, headers)).code).toBe('UNAUTHENTICATED');
          }
        }
        const [method] = Object.keys(caller.methods);
        const { code } = await caller.call(method, {}, { authorization: `Bearer ${natsOf(product).token}` });
        expect(code).not.toBe('UNAUTHENTICATED');
      } finally {
        caller.close();
      }
    });

    itOnLinux('gives the scanner neither the database nor a key to it', () => {
      const secrets = (member) =>
        Object.keys(environmentOf(member)).filter((name) => /DATABASE|MASTER|ADMIN_KEY/.test(name));
      expect(secrets('scanner')).toEqual([]);
      expect(secrets('audit').sort()).toEqual(['DATABASE_URL', 'SALLYPORT_MASTER_KEY']);
    });

    it('has NATS and PostgreSQL refuse a caller without their credentials', async () => {
      const { servers } = natsOf(product);
      await expect(connect({ servers })).rejects.toThrow(/authorization/i);
      await expect(connect({ servers, token: product.operatorKey })).rejects.toThrow(/authorization/i);
      const client = new Client(databaseUrlOf(product).replace(/:\w+@/, ':wrong@'));
      await expect(client.connect()).rejects.toThrow(/password authentication failed/);
      await client.end();
    });

    it('lets one of several processes migrate a database', async () => {
      await sql(product, 'CREATE DATABASE contested');
      const databases = Array.from({ length: 3 }, () => Database.at(databaseUrlOf(product, 'contested')));
      const applied = await Promise.all(databases.map((database) => migrate(database)));
      await Promise.all(databases.map((database) => database.close()));
      expect(applied.filter((names) => names.length > 0)).toHaveLength(1);
    });
  });

  it('refuses while the scanner is dead, unless the organization goes ahead without it', async () => {
    const open = await running.newOrg();
    await open.configure({ on_detector_failure: 'open' });
    const [answers, lenient, health] = await whileDead(product, 'scanner', () =>
      Promise.all([
        everyRoute(),
        open.admin.post('/api/v1/verify', { prompt: HARMLESS, context: { ssn: SSN } }),
        org.admin.get('/health'),
      ]),
    );
    expect(statusesOf([...answers, health])).toEqual([503, 503, 503, 503, 200]);
    expect(answers[0].body.error.code).toBe('INSPECTION_UNAVAILABLE');
    expect(answers[0].headers.get('retry-after')).toBe('1');
    expect(await org.recordOf(answers[0])).toMatchObject({ error: 'inspection_unavailable', degraded: ['scanner'] });
    expect(lenient.body).toMatchObject({ decision: 'PASSED', degraded: ['scanner'] });
    expect(JSON.stringify(await open.recordOf(lenient))).not.toContain(SSN);
    expect((await verify(`My SSN is ${SSN}`)).status).toBe(403);
  });

  it('refuses while policy is frozen, even for an organization that goes ahead without detectors', async () => {
    await org.configure({ on_detector_failure: 'open' });
    expect(statusesOf(await whileFrozen(product, 'policy', everyRoute))).toEqual([503, 503, 503, 503]);
    expect((await verify()).status).toBe(200);
  });

  it('gives no answer without a record while NATS is dead, though changes still hold', async () => {
    const client = await org.newKey();
    await whileDead(product, 'nats', async () => {
      expect(statusesOf(await everyRoute())).toEqual([503, 503, 503, 503]);
      expect((await org.admin.get('/ready')).text).toContain('not ready: audit bus, shared counters');
      expect((await org.admin.delete(`/api/admin/keys/${client.id}`)).status).toBe(204);
      for (const url of product.urls) expect((await client.at(url).get('/api/admin/me')).status).toBe(401);
    });
    const answer = await verify();
    expect(answer.status).toBe(200);
    expect(await org.recordOf(answer)).toMatchObject({ outcome: 'ALLOW' });
  });

  it('decides while admin is dead', async () => {
    const answers = await whileDead(product, 'admin', () => Promise.all([verify(), org.admin.get('/api/admin/keys')]));
    expect(statusesOf(answers)).toEqual([200, 503]);
    await eventually(() => org.newKey());
  });

  it('decides while audit is dead, and loses no record', async () => {
    const [answer, query] = await whileDead(product, 'audit', async () => [
      await verify(),
      await org.admin.get('/api/admin/audit-logs'),
    ]);
    expect(statusesOf([answer, query])).toEqual([200, 503]);
    expect((await org.recordOf(answer)).integrity_hash).toBe(answer.body.integrity_hash);
  });

  it('serves its last configuration while PostgreSQL is dead, and says so', async () => {
    const answer = await whileDead(product, 'postgres', async () => {
      const stale = await eventually(async () => {
        const attempt = await verify(`My SSN is ${SSN}`);
        expect(attempt.body.degraded).toEqual(['config_stale']);
        return attempt;
      });
      expect((await org.admin.post('/api/admin/groups', { name: 'late' })).status).toBe(503);
      return stale;
    });
    expect(answer.body.decision).toBe('BLOCKED');
    expect((await org.recordOf(answer)).degraded).toEqual(['config_stale']);
    await eventually(async () => expect((await verify()).body.degraded).toEqual([]));
    expect((await org.admin.get('/api/admin/audit-logs/verify')).body.ok).toBe(true);
  });

  it('has a gateway that slept through a change catch up before it admits anyone', async () => {
    const client = await org.newKey();
    const { waiting } = await whileFrozen(product, 'gateway-1', async () => {
      expect((await org.admin.delete(`/api/admin/keys/${client.id}`)).status).toBe(204);
      return { waiting: verify(HARMLESS, client.at(product.urls[1])) };
    });
    expect((await waiting).status).toBe(401);
  });

  it('brings a dead gateway back on its port, with the changes that it missed', async () => {
    const client = await whileDead(product, 'gateway-1', () => org.newKey());
    expect((await verify(HARMLESS, client.at(product.urls[1]))).status).toBe(200);
  });
});
