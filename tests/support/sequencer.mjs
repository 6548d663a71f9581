import { relative } from 'node:path';
import Sequencer from '@jest/test-sequencer';

/** The files that take longest, and then the others that start servers. */
const EARLY = [/^tests\/(faults\/|e2e\/(lifecycle|maintenance)\.)/, /^tests\/(?!support\/)/, /^/];

/** @param {{ path: string, context: { config: { rootDir: string } } }} test */
const rankOf = ({ path, context }) => EARLY.findIndex((kind) => kind.test(relative(context.config.rootDir, path)));

/** With no times from an earlier run, Jest goes by a file's size, and a short file of slow tests would finish alone. */
export default class extends Sequencer {
  /**
   * @override
   * @param {Parameters<Sequencer['sort']>[0]} tests
   */
  async sort(tests) {
    return (await super.sort(tests)).sort((one, other) => rankOf(one) - rankOf(other));
  }
}
