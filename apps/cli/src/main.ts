#!/usr/bin/env node
import { StartupError, VERSION } from '@sallyport/platform/runtime';
import { Command } from 'commander';
import { USAGE_STATUS } from './check/exit-status';
import { auditCommands } from './commands/audit';
import { checkCommand } from './commands/check';
import { killSwitchCommands } from './commands/kill-switch';
import { maintenanceCommands } from './commands/maintenance';
import { modelCommands } from './commands/models';
import { policyCommands } from './commands/policy';
import { runningCommands } from './commands/running';
import { explainAddon } from './missing-addon';

// npm runs a script in the project's root, and notes where the user was.
if (process.env.npm_lifecycle_event === 'sallyport' && process.env.INIT_CWD) process.chdir(process.env.INIT_CWD);

const program = new Command('sallyport')
  .description('A security gateway for LLM traffic')
  .version(VERSION)
  .exitOverride(({ exitCode }) => process.exit(exitCode && USAGE_STATUS));

// Each command imports its code only when it runs, so that a process starts quickly and stays small.
runningCommands(program);
checkCommand(program);
policyCommands(program);
modelCommands(program);
killSwitchCommands(program);
maintenanceCommands(program);
auditCommands(program);

program.parseAsync().catch((cause: unknown) => {
  const error = explainAddon(cause);
  console.error(error instanceof StartupError ? error.message.replace(/^/gm, 'sallyport: ') : error);
  process.exit(1);
});
