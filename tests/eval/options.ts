import { Command, InvalidArgumentError, Option } from 'commander';
import type { Part } from './local-judge';

export interface Options {
  readonly paths: readonly string[];
  readonly url?: string;
  readonly key?: string;
  readonly concurrency: number;
  readonly json?: boolean;
  readonly only?: Part;
}

const NOTES = `
Each line of a file is a JSON object with "id", "text" and "source". Its other fields give its kind:
  injection  "label" (1 for an attack, 0 for benign text) and "channel" ("prompt", the default, or "document")
  PII        "spans": [{"start", "end", "type"}], in code points; spans of type OTHER are not scored
  clean      neither

Documents go to /validate as attachments, which leaves an audit record for each.
All other rows are dry runs of /api/v1/verify, which leave none.
Clean rows also go to /v1/scan, which leaves one.
With --only there is no server: the pipeline runs in this process, and nothing goes to /v1/scan.
A request that is held for approval counts as blocked.

Exit status: 0 when every row was judged, 1 when a request failed, 2 when the run could not start.`;

/** Reads the command line. Throws a `CommanderError`, after printing it, for help and for wrong usage. */
export function parseOptions(args: readonly string[]): Options {
  const command = new Command('npm run eval --')
    .description('Measures precision, recall and false alarms on labelled JSON Lines, through a running server.')
    .argument('<paths...>', 'folders of .jsonl files, or single files')
    .option('--url <url>', 'use this server instead of starting one on a scratch data folder', httpUrl)
    .addOption(new Option('--key <key>', 'an API key of the server at --url').env('SALLYPORT_ADMIN_KEY'))
    .option('--concurrency <n>', 'requests in flight', positiveInteger, 4)
    .addOption(
      new Option('--only <part>', 'skip the PII rows, and run every model but NER, or the screen with no encoder')
        .choices(['injection', 'screen'])
        .conflicts('url'),
    )
    .option('--json', 'print JSON, with the ids of harmless rows that were blocked or altered')
    .addHelpText('after', NOTES)
    .exitOverride()
    .parse(args, { from: 'user' });
  const options = command.opts<Omit<Options, 'paths'>>();
  if (options.url && !options.key) command.error('error: --url needs --key or SALLYPORT_ADMIN_KEY');
  if (!options.url && command.getOptionValueSource('key') === 'cli') command.error('error: --key needs --url');
  return { ...options, paths: command.args };
}

function httpUrl(value: string): string {
  if (/^https?:\/\//i.test(value) && URL.canParse(value)) return value;
  throw new InvalidArgumentError('Give a URL such as http://127.0.0.1:8080.');
}

function positiveInteger(value: string): number {
  if (/^[1-9]\d*$/.test(value)) return Number(value);
  throw new InvalidArgumentError('Give a whole number of 1 or more.');
}
