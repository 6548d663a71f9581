import { writeFileSync } from 'node:fs';
import { availableParallelism, cpus, totalmem } from 'node:os';
import { resolve } from 'node:path';
import { causeOf, VERSION } from '@sallyport/platform/runtime';
import { Command, InvalidArgumentError, Option } from 'commander';
import { type ContenderName, CONTENDERS } from './contenders/contender';
import { VERSIONS } from './contenders/install';
import { chartOf } from './report/chart';
import { markdownOf } from './report/markdown';
import { readRun, type Run, saveRun } from './report/run';
import { lineOf } from './report/text';
import type { BenchOptions, Scenario } from './scenario';
import { COMPARISON, DEFAULTS, SCENARIOS } from './scenarios';

type Flags = Omit<BenchOptions, 'signal' | 'seconds'> & { seconds?: number; json?: string };

const DEFAULT_SECONDS = 10;

function positive(text: string): number {
  const value = Number(text);
  if (!Number.isFinite(value) || value <= 0) throw new InvalidArgumentError('It must be a number above 0.');
  return value;
}

const count = (text: string): number => Math.ceil(positive(text));

/** npm runs a script in the project's root, and notes where the user was. */
const path = (text: string): string => resolve(process.env.INIT_CWD ?? '.', text);

function contenders(list: string): ContenderName[] {
  return list.split(',').map((text) => {
    const name = CONTENDERS.find((each) => each === text.trim().toLowerCase());
    if (!name) throw new InvalidArgumentError(`The contenders are ${CONTENDERS.join(', ')}.`);
    return name;
  });
}

/** A name also picks the scenarios that go on from it after a dash: `verify` picks `verify-mesh`. */
function withScenarios(name: string, picked: Scenario[] = []): Scenario[] {
  if (name === 'defaults') return [...new Set([...picked, ...DEFAULTS])];
  const named = SCENARIOS.filter((scenario) => name === 'all' || `${scenario.name}-`.startsWith(`${name}-`));
  if (named.length === 0)
    throw new InvalidArgumentError(`The scenarios are ${SCENARIOS.map((each) => each.name).join(', ')}.`);
  return [...new Set([...picked, ...named])];
}

function newRun(): Run {
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
  return {
    date: new Date().toISOString(),
    machine: `Node ${process.version} on ${availableParallelism()} x ${cpus()[0]?.model} with ${memory}`,
    command: ['npm run bench --', ...process.argv.slice(2)].join(' '),
    versions: { sallyport: VERSION, ...VERSIONS },
    scenarios: [],
  };
}

async function bench(picked: Scenario[], { json, ...flags }: Flags): Promise<void> {
  const interruption = new AbortController();
  // Not `once`: npm forwards a terminal's Ctrl-C, so it arrives twice, and the product has yet to be stopped.
  for (const name of ['SIGINT', 'SIGTERM']) process.on(name, () => interruption.abort());
  const { signal } = interruption;
  const run = newRun();
  // At once, so that a bad path costs no measurement.
  if (json) saveRun(json, run);

  console.log(`${run.machine}, shared with the load.`);
  for (const scenario of picked.length > 0 ? picked : COMPARISON) {
    const { name, summary } = scenario;
    console.log(`\n${name}: ${summary}`);
    try {
      const seconds = flags.seconds ?? scenario.seconds ?? DEFAULT_SECONDS;
      const figures = await scenario.run({ ...flags, seconds, signal });
      console.log(figures.map(lineOf).join('\n') || '  None of its contenders is in this run.');
      run.scenarios.push({ name, summary, figures });
    } catch (error) {
      process.exitCode = 1;
      if (signal.aborted) return;
      console.error(`  failed: ${causeOf(error)}`);
      run.scenarios.push({ name, summary, figures: [], failure: causeOf(error) });
    }
    if (json) saveRun(json, run);
  }

  const targets = run.scenarios.flatMap(({ figures }) => figures).filter(({ target }) => target);
  if (run.scenarios.length > 1 && targets.length > 0) console.log(`\nAll targets\n${targets.map(lineOf).join('\n')}`);
}

function report(files: string[], { chart }: { chart?: string }): void {
  const runs = files.map((file) => readRun(path(file)));
  if (chart) writeFileSync(chart, chartOf(runs));
  console.log(markdownOf(runs));
}

const listed = (scenarios: readonly Scenario[]): string =>
  scenarios.map(({ name, summary }) => `  ${name}: ${summary}`).join('\n');

const program = new Command('npm run bench --')
  .description('Measures the speed of the built product, beside other gateways and scanners')
  .argument(
    '[scenarios...]',
    'which to run, "defaults" for the first six below, or "all"; the default is the comparison',
    withScenarios,
  )
  .addOption(
    new Option(
      '--contenders <names>',
      'which to compare, with commas between; serve and mesh have default settings, rules and mesh-rules no models',
    )
      .argParser(contenders)
      .default(CONTENDERS, CONTENDERS.join(',')),
  )
  .option('--rounds <count>', 'how often each contender is measured', count, 5)
  .option(
    '--seconds <number>',
    `how long each measurement runs (default: 1 to 5 in the comparison, else ${DEFAULT_SECONDS})`,
    positive,
  )
  .option('--connections <count>', 'requests in flight', count, 32)
  .option('--rate <number>', 'requests a second, for latency at a fixed rate', positive, 50)
  .option('--minutes <number>', 'of load in "soak"', positive, 10)
  .option('--conversations <count>', 'of an agent', count, 20)
  .option('--labelled <path>', 'JSON Lines with spans of personal data, on which "tiers" scores both scanners', path)
  .option('--attacks <path>', 'JSON Lines with labelled attacks, which "overload" mixes into its traffic', path)
  .option('--agents <path>', 'JSON Lines with the "messages" of conversations, which "proxy" sends turn by turn', path)
  .addOption(new Option('--text <kind>', 'of the prompts in "proxy"').choices(['real', 'generated']).default('real'))
  .option('--json <file>', 'save the results', path)
  .addHelpText('after', `\nThe comparison:\n${listed(COMPARISON)}`)
  .addHelpText('after', `\nOther scenarios:\n${listed(SCENARIOS.filter((each) => !COMPARISON.includes(each)))}`)
  .action(bench);

program
  .command('report')
  .description('Prints saved results as Markdown tables')
  .argument('<files...>', 'that --json saved')
  .option('--chart <file>', 'also draw the "proxy" scenario, as SVG', path)
  .action(report);

program.parseAsync().catch((error: unknown) => program.error(`error: ${causeOf(error)}`));
