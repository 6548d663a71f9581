import { constants } from 'node:os';
import { CommanderError } from 'commander';
import { modelEnvironment } from '../support/model-environment';
import { type Product, startProduct } from '../support/product';
import { readDataset } from './dataset';
import { messageOf } from './errors';
import { formatReport } from './format';
import { judgeLocally } from './local-judge';
import { type Options, parseOptions } from './options';
import { reportOf } from './report';
import type { Row } from './row';
import { judgeAll } from './run';
import type { Result } from './verdict';

const EXIT = { judged: 0, requestsFailed: 1, couldNotStart: 2 };

async function evaluate(signal: AbortSignal): Promise<number> {
  const options = parseOptions(process.argv.slice(2));
  // npm runs scripts in the project's root, and notes in INIT_CWD where the user was.
  const rows = readDataset(options.paths, process.env['INIT_CWD'] ?? process.cwd());
  const withoutPii = rows.filter(({ kind }) => kind !== 'pii');
  const results = options.only ? judgeLocally(withoutPii, options.only, signal) : judgeOnServer(rows, options, signal);
  const report = reportOf(await results);
  console.log(options.json ? JSON.stringify(report, null, 2) : formatReport(report));
  return report.failures.length > 0 ? EXIT.requestsFailed : EXIT.judged;
}

async function judgeOnServer(rows: Row[], { url, key, concurrency }: Options, signal: AbortSignal): Promise<Result[]> {
  if (url && key) return judgeAll(rows, { url, key, concurrency, signal });
  console.error('Starting a server on a scratch data folder...');
  const product = await startProduct({ mode: 'serve', env: modelEnvironment() });
  try {
    console.error(/Sallyport .* is ready.*/.exec(product.output)?.[0]);
    await waitForModels(product);
    return await judgeAll(rows, { url: product.url, key: product.operatorKey, concurrency, signal });
  } finally {
    await product.stop();
  }
}

/** What is measured is what the models find, not how fast this machine is. */
async function waitForModels({ url, operatorKey }: Product): Promise<void> {
  const headers = { authorization: `Bearer ${operatorKey}` };
  const { org_id } = (await (await fetch(`${url}/api/admin/me`, { headers })).json()) as { org_id: string };
  const body = JSON.stringify({ model_budget_ms: 60_000 });
  const { ok, status } = await fetch(`${url}/api/admin/orgs/${org_id}/dlp-config`, { method: 'PATCH', headers, body });
  if (!ok) throw new Error(`the model budget could not be raised (${status})`);
}

async function main(): Promise<void> {
  const interruption = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    // Not `once`: npm forwards a terminal's Ctrl-C, so it arrives twice, and the server has yet to be stopped.
    process.on(name, () => {
      process.exitCode = 128 + constants.signals[name];
      interruption.abort();
    });
  }
  try {
    process.exitCode = await evaluate(interruption.signal);
  } catch (error) {
    if (interruption.signal.aborted) return console.error('eval: interrupted');
    const isPrinted = error instanceof CommanderError;
    if (!isPrinted) console.error(`eval: ${messageOf(error)}`);
    process.exitCode = isPrinted && error.exitCode === 0 ? 0 : EXIT.couldNotStart;
  }
}

void main();
