import { spawnSync } from 'node:child_process';
import { describe, it } from '@jest/globals';
import { filesOf, Models } from '@sallyport/ml/catalog';
import { ModelFolder } from '@sallyport/ml/download';
import { Settings } from '@sallyport/platform/runtime';
import { modelEnvironment } from './model-environment';
import { COMMAND } from './product';

/** The profile that tests run. */
export const TEST_PROFILE = 'compact';
export const WITH_MODELS = { ...modelEnvironment(), SALLYPORT_MODELS: TEST_PROFILE, SALLYPORT_MODEL_WORKERS: '1' };
export const modelFolder = new ModelFolder(new Settings(WITH_MODELS).modelHost.dir);

/** Why the models cannot be had, if they cannot. They are downloaded once, to outside the checkout. */
function obstacle(): string | undefined {
  const { profile } = new Models(TEST_PROFILE);
  if (profile && filesOf(profile).every((file) => modelFolder.has(file))) return undefined;
  const { status, stderr } = spawnSync(process.execPath, [COMMAND, 'models', 'pull'], {
    env: WITH_MODELS,
    encoding: 'utf8',
  });
  return status === 0 ? undefined : stderr.trim().split('\n').at(-1);
}

/** `describe` for tests that need the models. Without them the tests are skipped, or under CI they fail. */
export function describeWithModels(name: string, define: () => void): void {
  const cause = obstacle();
  if (cause === undefined) return describe(name, define);
  const remedy = `npm run sallyport -- models pull ${TEST_PROFILE}`;
  if (process.env.CI === 'true') return it(name, () => Promise.reject(new Error(`${cause}; run ${remedy}`)));
  process.stderr.write(`Skipping "${name}", which needs: ${remedy}\n`);
  describe.skip(`${name} (needs: ${remedy})`, define);
}
