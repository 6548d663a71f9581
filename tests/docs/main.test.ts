import { packageFile } from '@sallyport/platform/runtime';
import { runScript } from '../support/command';

it('has no stale generated page', async () => {
  expect(await runScript(packageFile('dist/dev/docs.js'), ['--check'])).toEqual({ status: 0, stdout: '', stderr: '' });
});
