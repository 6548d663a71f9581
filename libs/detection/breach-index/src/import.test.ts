import { createHash } from 'node:crypto';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { lookUpBreaches } from './breach-index';
import { importCorpus } from './import';

const lineOf = (secret, count) => `${createHash('sha1').update(secret).digest('hex').toUpperCase()}:${count}`;

async function* chunksOf(content, size = 65_536) {
  const bytes = Buffer.from(content);
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

describe('a breach index', () => {
  let folder, path;
  beforeEach(() => {
    folder = mkdtempSync(join(tmpdir(), 'sallyport-test-'));
    path = join(folder, 'index');
  });
  afterEach(() => rmSync(folder, { recursive: true }));

  const bucketsOf = (...secrets) =>
    lookUpBreaches(
      path,
      secrets.map((secret) => [secret]),
    );

  it('turns counts into buckets, and leaves out padding', async () => {
    const counts = [0, 1, 9, 10, 99, 100, 9999, 10_000];
    expect(await importCorpus(chunksOf(counts.map((count) => lineOf(`s${count}`, count)).join('\n')), path)).toBe(7);
    expect(bucketsOf(...counts.map((count) => `s${count}`))).toEqual([
      undefined,
      'low',
      'low',
      'medium',
      'medium',
      'high',
      'high',
      'critical',
    ]);
    expect(lookUpBreaches(path, [['s1', 's100', 'other'], []])).toEqual(['high', undefined]);
  });

  it('gives the worst bucket of each secret, in any order and with any room to sort in', async () => {
    const counts = { low: 1, medium: 10, high: 100, critical: 10_000 };
    const entries = fc.array(fc.tuple(fc.nat(15), fc.constantFrom(...Object.keys(counts))), {
      minLength: 1,
      maxLength: 20,
    });
    const secrets = Array.from({ length: 16 }, (_, index) => index);
    await fc.assert(
      fc.asyncProperty(
        entries,
        fc.constantFrom(1, 3, 100),
        fc.integer({ min: 1, max: 99 }),
        async (all, sortEntries, size) => {
          const corpus = all.map(([secret, bucket]) => lineOf(`s${secret}`, counts[bucket])).join('\r\n');
          await importCorpus(chunksOf(corpus, size), path, { sortEntries });
          const worstOf = (secret) =>
            Object.keys(counts).findLast((bucket) => all.some(([s, b]) => s === secret && b === bucket));
          expect(bucketsOf(...secrets.map((secret) => `s${secret}`))).toEqual(secrets.map(worstOf));
        },
      ),
      { numRuns: 25 },
    );
  });

  it('writes the same index in several passes as in one', async () => {
    const corpus = Array.from({ length: 5000 }, (_, index) => `AB${lineOf(`s${index}`, index + 1).slice(2)}`).join(
      '\n',
    );
    await importCorpus(chunksOf(corpus), path);
    const inOnePass = readFileSync(path);
    await importCorpus(chunksOf(corpus), path, { sortEntries: 64 });
    expect(inOnePass).toHaveLength(8 + 5000 * 8);
    expect(readFileSync(path).equals(inOnePass)).toBe(true);
  });

  const TEXT = `${lineOf('one', 5)}\r\n\r\n${lineOf('två', 500)}\r\n`;
  it.each([
    ['lower case and spaces', TEXT.toLowerCase().replaceAll(':', ' : ')],
    ['bare CRs', TEXT.replaceAll('\n', '')],
    ['a byte order mark', `\ufeff${TEXT}`],
    ['UTF-16LE', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
    ['UTF-16LE with no mark', Buffer.from(TEXT, 'utf16le')],
    ['UTF-16BE', Buffer.from(`\ufeff${TEXT}`, 'utf16le').swap16()],
  ])('reads %s', async (_, content) => {
    await importCorpus(chunksOf(content, 7), path);
    expect(bucketsOf('one', 'två')).toEqual(['low', 'high']);
  });

  it.each([
    [`${lineOf('a', 1)}\n\nswordfish`, /^line 3 is not SHA1:count \([^)]*\)$/],
    [`${'A'.repeat(32)}:5`, /NTLM/],
    [`${'A'.repeat(35)}:5`, /range file/],
    [lineOf('a', 1).slice(0, 41), /^line 1 /],
    ['x'.repeat(200_000), /^line 1 /],
    ['\n', /no hashes/],
  ])('refuses bad corpus %#, and keeps the earlier index', async (content, message) => {
    await importCorpus(chunksOf(TEXT), path);
    await expect(importCorpus(chunksOf(content), path)).rejects.toThrow(message);
    expect(bucketsOf('one', 'a')).toEqual(['low', undefined]);
    expect(readdirSync(folder)).toEqual(['index']);
  });

  it('leaves nothing behind when it is interrupted', async () => {
    await expect(importCorpus(chunksOf(TEXT), path, { signal: AbortSignal.abort() })).rejects.toThrow('aborted');
    expect(readdirSync(folder)).toEqual([]);
  });

  it('does not take a missing or foreign file for an empty index', () => {
    expect(() => bucketsOf('one')).toThrow('ENOENT');
    writeFileSync(path, TEXT);
    expect(() => bucketsOf('one')).toThrow('not a breach index');
  });
});
