import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packageFile, StartupError } from '@sallyport/platform/runtime';
import fc from 'fast-check';
import { PolicyFile } from './policy-file';

const SAMPLE = readFileSync(packageFile('deploy/policies/pci-dss.yaml'), 'utf8');
const SLIPS = [
  '',
  ...':-[]{}"\'#|>?,\t\n\0',
  '&a ',
  '*a',
  '<<: ',
  '<<: 1\n',
  '!!set ',
  '!!binary ',
  '\n---\n',
  '__proto__: 1\n',
];

it('reads a policy file with any few slips in it, or names the file and the fault', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'sallyport-test-'));
  const path = join(folder, 'policy.yaml');
  const slip = fc.tuple(fc.nat(SAMPLE.length), fc.nat(12), fc.constantFrom(...SLIPS));
  const outcomes = new Set();
  await fc
    .assert(
      fc.asyncProperty(fc.array(slip, { minLength: 1, maxLength: 3 }), async (slips) => {
        writeFileSync(
          path,
          slips.reduce((text, [at, cut, put]) => text.slice(0, at) + put + text.slice(at + cut), SAMPLE),
        );
        const outcome = await PolicyFile.read(path).catch((error) => error);
        outcomes.add(outcome.constructor);
        if (!(outcome instanceof PolicyFile)) expect(outcome.message).toContain(path);
      }),
      { numRuns: 300 },
    )
    .finally(() => rmSync(folder, { recursive: true }));
  expect(outcomes).toEqual(new Set([PolicyFile, StartupError]));
});
