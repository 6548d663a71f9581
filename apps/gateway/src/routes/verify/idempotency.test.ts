import { createHash, randomBytes } from 'node:crypto';
import { Idempotency } from './idempotency';

const CALL_TIMEOUT_MS = 10_000;
const exchange = { principal: { id: 'key' }, header: () => 'retry-1' };
const keyring = {
  fingerprint: (text) => createHash('sha256').update(text).digest('hex'),
  seal: (text) => Buffer.from(text),
  open: (bytes) => bytes.toString(),
};

describe('Idempotency', () => {
  let entries, once;
  beforeEach(() => {
    entries = new Map();
    const table = {
      read: async (key) => entries.get(key),
      write: async (key, value, revision) =>
        (entries.get(key)?.revision ?? 0) === revision
          ? entries.set(key, { value, revision: revision + 1 }).get(key).revision
          : undefined,
    };
    const settings = { limits: { callTimeoutMs: CALL_TIMEOUT_MS } };
    once = (work) => new Idempotency({ table: () => table }, keyring, settings, {}).once(exchange, {}, work);
  });
  afterEach(() => jest.restoreAllMocks());

  it('takes over from a gateway that went silent, and ignores its late result', async () => {
    let finish;
    const silent = once(() => new Promise((resolve) => (finish = resolve)));
    jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 3 * CALL_TIMEOUT_MS);
    expect(await once(async () => 'second')).toBe('second');
    finish('first');
    await silent;
    expect(await once(async () => 'third')).toBe('second');
  });

  it('keeps no failure', async () => {
    await expect(once(() => Promise.reject(new Error('down')))).rejects.toThrow('down');
    expect(await once(async () => 'second')).toBe('second');
  });

  it('keeps a large result in pieces, and starts afresh once one of them is gone', async () => {
    const large = randomBytes(1_000_000).toString('base64');
    await once(async () => large);
    expect(await once(async () => 'second')).toBe(large);
    entries.delete([...entries.keys()].at(-1));
    expect(await once(async () => 'third')).toBe('third');
  });
});
