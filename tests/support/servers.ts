import { describe, it } from '@jest/globals';
import { findProgram } from './programs';

/** `describe` for tests that need NATS and PostgreSQL. Without them the tests are skipped, or under CI they fail. */
export function describeWithServers(name: string, define: () => void): void {
  const missing = Object.entries({ 'nats-server': 'nats-server', postgresql: 'initdb' })
    .filter(([, program]) => !findProgram(program))
    .map(([debianPackage]) => debianPackage);
  describeUnlessMissing(missing, name, define);
}

/** `missing` names Debian's packages. */
export function describeUnlessMissing(missing: readonly string[], name: string, define: () => void): void {
  if (missing.length === 0) return describe(name, define);

  const remedy = `sudo apt-get install ${missing.join(' ')}`;
  if (process.env.CI === 'true') return it(name, () => Promise.reject(new Error(`a program is missing: ${remedy}`)));
  // Jest's summary only counts what it skips.
  process.stderr.write(`Skipping "${name}", which needs: ${remedy}\n`);
  describe.skip(`${name} (needs: ${remedy})`, define);
}
