import {
  appendFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { packageFile } from '@sallyport/platform/runtime';
import { runScript } from '../support/command';

const NOT_SOURCE = ['.build', '.git', '.nx', '.sallyport', 'coverage', 'dist', 'generated', 'node_modules'];
const BUILT = ['dist', 'libs/contracts/proto/src/generated', 'libs/platform/db/src/generated'];

const checkout = mkdtempSync(join(tmpdir(), 'sallyport-build-'));
const file = (path) => join(checkout, path);
const setUp = () => runScript(file('tools/setup.mjs'), ['--no-addon'], { env: { HOME: process.env.HOME } });

/** The inode and time of each built file. They change if the file is replaced or rewritten. */
const builtFiles = () =>
  BUILT.flatMap((folder) =>
    readdirSync(file(folder), { recursive: true }).map((name) => {
      const { ino, mtimeMs } = statSync(file(`${folder}/${name}`));
      return `${folder}/${name} ${ino} ${mtimeMs}`;
    }),
  );

beforeAll(() => {
  cpSync(packageFile('.'), checkout, { recursive: true, filter: (path) => !NOT_SOURCE.includes(basename(path)) });
  symlinkSync(packageFile('node_modules'), file('node_modules'));
  // Any build step that was given this would fail.
  writeFileSync(file('.env'), 'NODE_OPTIONS=--no-such-flag\n');
});
afterAll(() => rmSync(checkout, { recursive: true, force: true }));

describe('a checkout with no git history', () => {
  it('is built once by two scripts that start together, after one that was killed', async () => {
    mkdirSync(file('.build'));
    writeFileSync(file('.build/setup.sock'), '');
    const endings = await Promise.all([setUp(), setUp()]);
    expect(endings.toSorted((a, b) => a.stderr.length - b.stderr.length)).toEqual([
      { status: 0, stdout: '', stderr: '' },
      { status: 0, stdout: '', stderr: 'Building...\n' },
    ]);
    for (const path of ['dist/sallyport.js', 'dist/client/index.d.ts', 'dist/console/index.html'])
      expect([path, existsSync(file(path))]).toEqual([path, true]);
  });

  it('touches no built file when nothing has changed', async () => {
    const before = builtFiles();
    expect(await setUp()).toEqual({ status: 0, stdout: '', stderr: '' });
    expect(builtFiles()).toEqual(before);
  });

  it('restores a built file that is missing, and removes one that no target makes', async () => {
    rmSync(file('dist/workers/scan.js'));
    writeFileSync(file('dist/stale.js'), '');
    await setUp();
    expect(['dist/workers/scan.js', 'dist/stale.js'].map((path) => existsSync(file(path)))).toEqual([true, false]);
  });

  it('is rebuilt when a source changes', async () => {
    appendFileSync(file('tests/faults/main.ts'), "console.log('a change');\n");
    expect(await setUp()).toMatchObject({ status: 0 });
    expect(readFileSync(file('dist/dev/faults.js'), 'utf8')).toContain('a change');
  });

  it('shows why a build failed, on standard error, and keeps the last good one', async () => {
    const before = builtFiles();
    appendFileSync(file('tests/faults/main.ts'), "import './no-such-file';\n");
    expect(await setUp()).toEqual({
      status: 1,
      stdout: '',
      stderr: expect.stringMatching(/set-up failed[^]*Could not resolve "\.\/no-such-file"/),
    });
    expect(builtFiles()).toEqual(before);
  });
});
