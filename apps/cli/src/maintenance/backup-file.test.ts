import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { StartupError } from '@sallyport/platform/runtime';
import fc from 'fast-check';
import { readBackup, writeBackup } from './backup-file';

const PARTS = [
  { kind: 'rows', table: 'org', rows: ['(1,"a\r\nb\u2028")', '(2,😀)'] },
  { kind: 'sequence', name: 'position', value: '7' },
];

let folder;
let file;
let bytes;

async function read(content) {
  const path = join(folder, 'other');
  writeFileSync(path, content);
  const parts = [];
  for await (const part of readBackup(path)) parts.push(part);
  return parts;
}

beforeEach(async () => {
  folder = mkdtempSync(join(tmpdir(), 'sallyport-test-'));
  file = join(folder, 'backup');
  await writeBackup(file, async (write) => {
    for (const part of PARTS) await write(part);
  });
  bytes = readFileSync(file);
});
afterEach(() => rmSync(folder, { recursive: true }));

it('reads what it wrote, and refuses it cut at any byte', async () => {
  expect(await read(bytes)).toEqual(PARTS);
  for (let length = 0; length < bytes.length; length += 1)
    await expect(read(bytes.subarray(0, length))).rejects.toThrow(StartupError);
});

it('never reads a changed file as other parts', () =>
  fc.assert(
    fc.asyncProperty(fc.nat(bytes.length - 1), fc.integer({ min: 1, max: 255 }), async (at, bits) => {
      const changed = bytes.map((byte, index) => (index === at ? byte ^ bits : byte));
      // A gzip header has bytes that mean nothing.
      const result = await read(changed).catch((error) => (error instanceof StartupError ? PARTS : error));
      expect(result).toEqual(PARTS);
    }),
  ));

it.each([
  ['plain text', 'not a Sallyport backup'],
  [gzipSync('{}\n'), 'not a Sallyport backup'],
  [gzipSync('{"sallyport_backup": 2}\n'), 'newer release'],
])('names what another file is (%#)', (content, words) => expect(read(content)).rejects.toThrow(words));

it('leaves an earlier backup alone when a new one fails', async () => {
  await expect(writeBackup(file, () => Promise.reject(new Error('it failed')))).rejects.toThrow('it failed');
  expect([readdirSync(folder), readFileSync(file)]).toEqual([['backup'], bytes]);
});
