import { posix } from 'node:path';

import fc from 'fast-check';

import { decide } from '../decide';
import { resolve } from './paths';

const FOLDERS = ['/srv/data', '/srv/my files/', '~/notes', 'out/*', 'C:\\Work'];
const reasonFor = (args, file_path_allowlist = FOLDERS, rest = {}) =>
  decide({ tool_name: 'read', args: JSON.stringify(args), policy: { file_path_allowlist, ...rest } }).data.reason;
const [PASSED, OUTSIDE, SENSITIVE, NONE] = [
  'specific_policy_passed',
  'path_not_allowed',
  'sensitive_path',
  'unknown_tool',
];

test.each([
  '/srv/data',
  '/srv//data/./a/../b.csv',
  '/../srv/data/a',
  '/srv/data/100%.txt',
  '/srv/data/a%20b',
  '/srv/data/..a',
  '/srv/data/.ssh/../a',
  '~/notes/a',
  './out/a',
  'c:/work/A.txt',
  'C:\\WORK\\a\\..\\b',
  'file:///srv/my%20files/a',
  'FILE://localhost/srv/data/a',
  'file:///C:/Work/a',
  '/srv/data/secretary.txt',
  '/srv/data/environment.md',
  '/srv/data/secret-santa.csv',
  '/srv/data/rotating-secrets.md',
  '/srv/data/id_rsa.pub',
])('%s is inside', (path) => expect(reasonFor({ path })).toBe(PASSED));

test.each([
  '/srv',
  '/srv/data/..',
  '/srv/data-old/a',
  '/srv/Data/a',
  '/srv/data/../../etc/passwd',
  '/srv/data/%2e%2e/a',
  '/srv/data/%252e%252e%252fa',
  '/srv/data/%zz/..%2f..%2fa',
  '/srv/data/..\\a',
  '/srv/data\\a',
  '/srv/data/．．/a',
  '/srv/data/..\0/data/a',
  '/srv/data/.. ',
  'srv/data/a',
  '~/a',
  '~other/notes/a',
  '~/../notes/a',
  '/srv/data/../../~/notes',
  'out/../../out/a',
  'C:\\Work\\..\\a',
  'C:\\Workshop',
  'D:\\Work\\a',
  '\\\\share\\srv\\data',
  'file:///srv/data/../a',
  'file://elsewhere.example/srv/data/a',
  'file:///srv/data/a#/../../b',
  'https://a.example/../../../etc',
])('%j is outside', (path) => expect(reasonFor({ path })).toBe(OUTSIDE));

test.each([
  '~/.ssh/config',
  '/srv/data/.env',
  '.env.production',
  'prod.env',
  '/srv/data/.ENV',
  '/srv/data/%2eenv',
  'C:\\Work\\.env.',
  'C:\\Work\\.env::$DATA',
  'home\\.ssh\\a',
  '/srv/data/.env\0.txt',
  '~/.aws/config',
  '/srv/data/credentials.json',
  '/run/secrets/db',
  'client_secret_1.json',
  'secrets.md',
  'tls.key',
  '/etc/../etc/shadow',
  '/proc/self/environ',
  'file:///home/app/.ssh/id_rsa',
])('%j is sensitive, with a list or without', (path) => {
  expect([reasonFor({ path }), reasonFor({ path }, [])]).toEqual([SENSITIVE, SENSITIVE]);
});

test('without a list any other path is let through, unchecked', () =>
  expect(reasonFor({ path: '/etc/hosts' }, [])).toBe(NONE));

test('the working directory holds no path that leaves it', () => {
  const reasons = ['a/b', '../a', '/a', '~/a', '$HOME/a', '%APPDATA%\\a', 'C:a'].map((path) =>
    reasonFor({ path }, ['.']),
  );
  expect(reasons).toEqual([PASSED, ...Array(6).fill(OUTSIDE)]);
});

test.each([
  { filePath: '/a' },
  { output_dir: '/a' },
  { filename: 'a' },
  { jobs: [{ paths: ['/srv/data/a', '/a'] }] },
  { file: { name: '/a' } },
  { files: { '/a': 'text' } },
  { source: '/srv/data/a', destination: '/a' },
  { from: '/srv/data/a', to: '../a' },
  { anything: 'file:///a' },
])('%j names a path', (args) => expect(reasonFor(args)).toBe(OUTSIDE));

test.each([
  { profile: '/a' },
  { xpath: '/a' },
  { json_path: '$.a' },
  { file_id: 'a' },
  { file: { size: '1' } },
  { text: 'Never commit .env' },
  { source: 'newsletter' },
  { path: '' },
])('%j names no path', (args) => expect(reasonFor(args)).toBe(NONE));

test('under block_egress a file URL passes only inside a listed folder', () => {
  const reasons = ['file:///srv/data/a', 'file:///a'].map((url) => reasonFor({ url }, FOLDERS, { block_egress: true }));
  expect(reasons).toEqual([PASSED, OUTSIDE]);
});

describe('any path', () => {
  const steps = fc.array(fc.constantFrom('..', '..', '.', '', 'srv', 'data', 'data2', 'a'), { maxLength: 7 });
  const isInside = (parts) =>
    `${posix.resolve('/srv/data', parts.join('/') ? `./${parts.join('/')}` : '.')}/`.startsWith('/srv/data/');

  test('resolves as Node resolves it', () => {
    fc.assert(
      fc.property(steps, (parts) => {
        const path = `/${parts.join('/')}`;
        expect(`/${resolve(path).segments.join('/')}`).toBe(posix.resolve(path));
      }),
    );
  });

  test('passes exactly when it ends inside, however its steps are written', () => {
    const spellings = [
      (text) => text,
      (text) => text.replaceAll('/', '\\'),
      (text) => encodeURIComponent(text).replaceAll('.', '%2E'),
    ];
    fc.assert(
      fc.property(steps, fc.constantFrom(...spellings), (parts, spell) => {
        expect(reasonFor({ path: `/srv/data/${spell(parts.join('/'))}` })).toBe(isInside(parts) ? PASSED : OUTSIDE);
      }),
    );
  });
});
