import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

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

/** Whether these packages are installed, or can be. */
export function canHave(specs: readonly string[]): boolean {
  return specs.every((spec) => existsSync(stampOf(spec))) || spawnSync('micromamba', ['--version']).status === 0;
}
