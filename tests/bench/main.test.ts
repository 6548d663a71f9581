import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packageFile } from '@sallyport/platform/runtime';
import { runScript } from '../support/command';

let folder;
beforeAll(() => (folder = mkdtempSync(join(tmpdir(), 'sallyport-test-'))));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

/** With no program on its PATH, so that no peer can be installed. */
const bench = (line, env) =>
  runScript(packageFile('dist/dev/bench.js'), line.split(' '), { cwd: folder, env: { PATH: folder, ...env } });

const { HEAD_START, HOME, XDG_CACHE_HOME } = process.env;
const QUICK = { HEAD_START, HOME, XDG_CACHE_HOME };

describe('npm run bench', () => {
  it('runs the scenarios that are named, and no other', async () => {
    const { status, stdout, stderr } = await bench('scan verify-serve --contenders serve --seconds 0.1', QUICK);
    expect([status, stderr]).toEqual([0, '']);
    expect(stdout.match(/^[\w-]+(?=:)/gm)).toEqual(['scan', 'verify-serve']);
    expect(stdout).toMatch(/throughput +[\d,.]+ requests\/s/);
  });

  it('measures keywords and the import of a breach corpus', async () => {
    const { status, stdout } = await bench('keywords credint --seconds 0.1');
    expect(status).toBe(0);
    expect(stdout).toMatch(/ratio .* [\d.]+ x[^]*100,000 hashes, peak memory +[\d.]+ MiB/);
  });

  it('shows that a stream holds little back and waits for its client', async () => {
    const { status, stdout } = await bench('streams-held streams-slow --seconds 0.2', QUICK);
    expect([status, stdout]).toEqual([0, expect.stringContaining('read from the provider')]);
    expect(Number(/held back, p50 +(\S+)/.exec(stdout)[1])).toBeLessThanOrEqual(2);
  });

  it('compares gateways, gives no figure for one that cannot be installed, and reports what it saved', async () => {
    const { status, stdout } = await bench(
      'proxy --contenders rules,bare,litellm --rounds 2 --seconds 0.1 --connections 4 --json run.json',
      { XDG_CACHE_HOME: folder },
    );
    expect([status, stdout]).toEqual([0, expect.stringMatching(/rules: added latency one at a time, p50 +[-\d.]+ ms/)]);
    expect(stdout).toMatch(/rules against bare: throughput +[\d.]+ x +target at least 0.3: (met|missed)/);
    expect(stdout).toMatch(/rules against litellm: throughput +- +.*python3 is not installed.*: not measured/);
    expect(stdout).not.toContain('portkey');

    const report = await bench('report run.json --chart chart.svg');
    expect(report.stdout).toMatch(/^\| Sallyport, rules alone \| [\d,.]+ \(.* to .*\) \|/m);
    expect(report.stdout).toMatch(/^\| LiteLLM [\d.]+( \| missing){5} \|/m);
    const chart = readFileSync(join(folder, 'chart.svg'), 'utf8');
    expect(chart).toMatch(/class="theirs"[^]*class="ours"[^]*not measured/);
    expect(chart).not.toContain('NaN');
  });

  it.each([
    ['veri', 'verify-mesh'],
    ['--contenders serve,portky', 'portkey'],
    ['scan --json no/such/folder.json', 'no such file'],
    ['report other.json', 'other.json is not a run'],
  ])('says what is wrong with "%s"', async (line, words) => {
    writeFileSync(join(folder, 'other.json'), '{}');
    expect(await bench(line)).toEqual({ status: 1, stdout: '', stderr: expect.stringContaining(words) });
  });
});
