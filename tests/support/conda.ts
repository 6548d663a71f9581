import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { describe, it } from '@jest/globals';

/** Outside the checkout, so that it serves every clone. */
export const CACHE = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'sallyport');

const folderOf = (spec: string): string => join(CACHE, 'conda', spec.replace('=', '-'));
const stampOf = (spec: string): string => join(folderOf(spec), '.installed');

/** The folder of a package of conda-forge, given as `name=version`, which is installed on first use. */
export function condaFolder(spec: string): string {
  if (!existsSync(stampOf(spec))) {
    const from = ['--override-channels', '--channel', 'conda-forge'];
    execFileSync('micromamba', ['create', '--quiet', '--yes', '--prefix', folderOf(spec), ...from, spec]);
    writeFileSync(stampOf(spec), '');
  }
  return folderOf(spec);
}

/** `describe` for tests that need such packages. Where they cannot be had the tests are skipped, or under CI they fail. */
export function describeWithConda(name: string, specs: readonly string[], define: () => void): void {
  if (specs.every((spec) => existsSync(stampOf(spec))) || spawnSync('micromamba', ['--version']).status === 0)
    return describe(name, define);
  const remedy = `micromamba, to install ${specs.join(' and ')} from conda-forge`;
  if (process.env.CI === 'true') return it(name, () => Promise.reject(new Error(`this needs ${remedy}`)));
  process.stderr.write(`Skipping "${name}", which needs: ${remedy}\n`);
  describe.skip(`${name} (needs: ${remedy})`, define);
}
