// What the package's and the chart's tests would otherwise get on first use. `.ci/run` does it early, beside other work.
import { Command } from 'commander';
import { COMPOSE } from '../package/compose';
import { condaFolder } from '../support/conda-folder';
import { addonForNode24, NODE_24 } from '../support/node24';
import installPrograms from './install-programs';

const program = new Command('prepare');
program
  .command('programs')
  .description('install the programs that come from conda-forge')
  .action(() => {
    installPrograms();
    [NODE_24, COMPOSE].forEach(condaFolder);
  });
program
  .command('addon')
  .description("compile RE2's addon for Node 24")
  .action(() => void addonForNode24());
program.parse();
