import { SOURCES } from '@sallyport/contracts/proto';
import { type Command, Option } from 'commander';
import type { CheckOptions } from '../check/check';
import { CHECK_STATUS_HELP } from '../check/exit-status';

export function checkCommand(program: Command): void {
  program
    .command('check')
    .description('print the findings in some text, and what policy would do with it; needs no server')
    .argument('[files...]', 'text, PDF, DOCX, XLSX or image files, or - for standard input, which is the default')
    .option('--json', 'print one JSON object for each file')
    .addOption(new Option('--source <source>', 'who wrote the text').choices(SOURCES).default('user'))
    .option('--policy <file>', 'a policy file to judge by, in place of the starter rules')
    .option('--models', 'use the encoders as well as the rules and the screen, downloading them if need be')
    .addHelpText('after', CHECK_STATUS_HELP)
    .action(async (files: string[], options: CheckOptions) => (await import('../check/check')).check(files, options));
}
