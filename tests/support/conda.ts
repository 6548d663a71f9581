import { describe, it } from '@jest/globals';
import { canHave } from './conda-folder';

export { CACHE, condaFolder } from './conda-folder';

/** `describe` for tests that need such packages. Where they cannot be had the tests are skipped, or under CI they fail. */
export function describeWithConda(name: string, specs: readonly string[], define: () => void): void {
  if (canHave(specs)) return describe(name, define);
  const remedy = `micromamba, to install ${specs.join(' and ')} from conda-forge`;
  if (process.env.CI === 'true') return it(name, () => Promise.reject(new Error(`this needs ${remedy}`)));
  process.stderr.write(`Skipping "${name}", which needs: ${remedy}\n`);
  describe.skip(`${name} (needs: ${remedy})`, define);
}
