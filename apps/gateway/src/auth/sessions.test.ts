import { Keyring } from '@sallyport/platform/crypto';
import { SESSION_MS, Sessions } from './sessions';

const ROUTE = { path: '/api/admin/keys', role: 'admin' };

describe('Sessions', () => {
  let entries, sessions;
  const start = (name) => sessions.start({ id: name, credential: { kind: 'key', hash: `hash-of-${name}` } });
  const use = ({ token }, headers = {}) =>
    sessions.principalOf(ROUTE, { method: 'GET', headers: { cookie: `sallyport_session=${token}`, ...headers } });

  beforeEach(() => {
    jest.useFakeTimers();
    entries = { session: new Map(), rate: new Map() };
    const table = (name) => ({
      read: async (key) => entries[name].get(key),
      write: async (key, value, revision) =>
        entries[name].set(key, { value, revision: revision + 1 }).get(key).revision,
    });
    sessions = new Sessions({ resume: async (keyHash) => ({ keyHash }) }, Keyring.generate(), { table });
  });
  afterEach(() => jest.useRealTimers());

  it('ends a session at its time, however busy it was', async () => {
    const session = await start('one');
    jest.advanceTimersByTime(SESSION_MS - 1);
    expect(await use(session)).toMatchObject({ keyHash: 'hash-of-one' });
    jest.advanceTimersByTime(1);
    await expect(use(session)).rejects.toMatchObject({ kind: 'unauthenticated' });
  });

  it("stores neither token nor key hash, and an entry copied over another's opens nothing", async () => {
    const [low, high] = [await start('low'), await start('high')];
    for (const secret of [low.token, high.token, 'hash-of'])
      expect(JSON.stringify([...entries.session])).not.toContain(secret);
    const [[lowId], [, highEntry]] = entries.session;
    entries.session.set(lowId, highEntry);
    await expect(use(low)).rejects.toMatchObject({ kind: 'unauthenticated' });
  });

  it('refuses a page that expects another key, and keeps the session', async () => {
    const session = await start('one');
    await expect(use(session, { 'x-session-key-id': 'other' })).rejects.toMatchObject({ kind: 'conflict' });
    expect(await use(session, { 'x-session-key-id': 'one' })).toMatchObject({ keyHash: 'hash-of-one' });
  });

  it('limits the sign-ins of each key', async () => {
    for (let count = 0; count < 30; count += 1) await start('one');
    await expect(start('one')).rejects.toMatchObject({ kind: 'rate_limited' });
    await expect(start('other')).resolves.toHaveProperty('token');
  });
});
