import { realpathSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { provideAddon } from './addon.mjs';
import { removeStandIns } from './stand-ins.mjs';

/** To install from a git URL, npm builds the package in a clone, which it then throws away. Building needs no addon. */
function isThrowawayClone() {
  const { _PACOTE_NO_PREPARE_: preparing, INIT_CWD: project } = process.env;
  return preparing && project && realpathSync(project) === realpathSync(fileURLToPath(new URL('..', import.meta.url)));
}

try {
  removeStandIns();
  if (!isThrowawayClone()) provideAddon();
} catch (error) {
  console.error(`sallyport: install failed: ${error instanceof Error ? error.message : String(error)}`);
  process.exit(1);
}
