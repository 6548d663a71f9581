import { appendFileSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { FileTables } from './file-tables';
import { TABLES } from './table';

describe('FileTables', () => {
  let folder, tables;
  const reopen = (name) => {
    tables?.close();
    return (tables = new FileTables(folder)).table(name);
  };
  beforeEach(() => {
    folder = mkdtempSync(join(tmpdir(), 'sallyport-test-'));
  });
  afterEach(() => {
    jest.restoreAllMocks();
    tables.close();
    rmSync(folder, { recursive: true });
  });

  it('writes only at the expected revision', async () => {
    const table = reopen('quota');
    const revision = await table.write('k', 'a', 0);
    expect(await table.write('k', 'b', 0)).toBeUndefined();
    await table.write('k', 'c', revision);
    expect(await table.write('k', 'd', revision)).toBeUndefined();
    expect((await table.read('k')).value).toBe('c');
  });

  it('keeps quotas over a restart, and not rates', async () => {
    await reopen('quota').write('k', 'a\nb', 0);
    await tables.table('rate').write('k', 'a', 0);
    expect(await reopen('quota').read('k')).toMatchObject({ value: 'a\nb', revision: 1 });
    expect(await tables.table('rate').read('k')).toBeUndefined();
  });

  it('starts after a torn write', async () => {
    await reopen('quota').write('k', 'a', 0);
    appendFileSync(join(folder, 'quota', readdirSync(join(folder, 'quota'))[0]), '\0\0\0\n["k","b",2');
    await reopen('quota').write('other', 'c', 0);
    const table = reopen('quota');
    expect([await table.read('k'), await table.read('other')]).toMatchObject([{ value: 'a' }, { value: 'c' }]);
  });

  it('forgets an entry in time', async () => {
    await reopen('idempotency').write('k', 'a', 0);
    jest.spyOn(Date, 'now').mockReturnValue(Date.now() + TABLES.idempotency.keepMs + 1);
    const table = reopen('idempotency');
    expect(await table.read('k')).toBeUndefined();
    expect(await table.write('k', 'b', 0)).toBe(1);
  });

  it('drops old files, but not a quiet entry that was in them', async () => {
    const table = reopen('quota');
    await table.write('quiet', 'a', 0);
    for (let revision = 0; revision < 10_000; revision += 1) await table.write('busy', 'x'.repeat(2000), revision);
    expect(readdirSync(join(folder, 'quota')).length).toBeLessThanOrEqual(2);
    expect(await reopen('quota').read('quiet')).toMatchObject({ value: 'a', revision: 1 });
  });
});
