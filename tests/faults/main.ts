import { causeOf } from '@sallyport/platform/runtime';
import { Command } from 'commander';
import { modelEnvironment } from '../support/model-environment';
import { freePorts, type Mode, Product } from '../support/product';
import { FAIL_WRITES, type Fault, GATEWAYS, KILL_SERVE, MESH_FAULTS } from './faults';
import { SmallDisk } from './small-disk';
import { type Findings, trial } from './trial';

/** The longest wait for a service, which is 10 s, then for the bus to take the record of the refusal, which is 5 s. */
const DEADLINE_MS = 15_000;
const RECOVERY_MS = 15_000;
/** A fault that makes callers wait lasts past the deadline, so that its end cannot be what answers them. */
const HOLD_MS = { kill: 4000, other: DEADLINE_MS + 2000 };

const interruption = new AbortController();

function report(name: string, { problems, answered, refused, slowestMs, recoveryMs }: Findings): void {
  const all = [
    ...problems,
    ...(slowestMs > DEADLINE_MS ? [`a request took longer than ${DEADLINE_MS} ms`] : []),
    ...(recoveryMs > RECOVERY_MS ? [`service took longer than ${RECOVERY_MS} ms to return`] : []),
  ];
  const seconds = [slowestMs, recoveryMs].map((ms) => `${(ms / 1000).toFixed(1)} s`);
  console.log(row(name, [answered, refused, ...seconds, all.length > 0 ? 'FAILED' : 'ok']));
  for (const problem of all) console.log(`    ${problem.slice(0, 400)}`);
  if (all.length > 0) process.exitCode = 1;
}

function row(name: string, cells: readonly (string | number)[]): string {
  return name.padEnd(24) + cells.map((cell) => String(cell).padStart(10)).join('');
}

async function runMode(mode: Mode, faults: readonly Fault[], words: string[], options: Options): Promise<void> {
  const isWanted = (name: string): boolean => words.length === 0 || words.some((word) => name.includes(word));
  const diskFault = `fill disk of ${mode}`;
  if (![...faults.map(({ name }) => name), diskFault].some(isWanted) || interruption.signal.aborted) return;
  // The models get the same time as any other service, where by default a long text may have a minute.
  const env = { ...modelEnvironment(), SALLYPORT_MODELS: options.models, SALLYPORT_MODEL_TIMEOUT_MS: '5000' };
  const gateways = mode === 'mesh' ? GATEWAYS : 1;
  const product = new Product({ mode, gateways, env }, await freePorts(gateways));
  const disk = isWanted(diskFault) ? SmallDisk.mount(product.folder) : undefined;
  try {
    await product.start();
    for (const fault of [...faults, ...(disk ? [disk.fault(diskFault)] : [])]) {
      if (!isWanted(fault.name) || interruption.signal.aborted) continue;
      report(fault.name, await trial(product, fault, fault.name.startsWith('kill') ? HOLD_MS.kill : HOLD_MS.other));
    }
    if (isWanted(diskFault) && !disk) console.log(`${diskFault}: skipped, since this user may not mount a tmpfs`);
  } catch (error) {
    console.log(`${mode}: FAILED: ${causeOf(error)}`);
    process.exitCode = 1;
  } finally {
    await product.end();
    if (options.logs) console.log(product.output);
    disk?.unmount();
    await product.stop();
  }
}

interface Options {
  readonly models: string;
  readonly logs?: boolean;
}

void new Command('npm run faults --')
  .description('Kills and freezes each process under load, fills the disk, and checks what came of it')
  .argument('[words...]', 'run only the faults whose names hold one, such as "freeze" or "kill nats"')
  .option('--models <profile>', 'or off', 'compact')
  .option('--logs', "print the product's output too")
  .action(async (words: string[], options: Options) => {
    // The fault in hand runs to its end, so that nothing is left frozen or mounted.
    for (const name of ['SIGINT', 'SIGTERM']) process.on(name, () => interruption.abort());
    console.log(row('', ['answered', 'refused', 'slowest', 'back in']));
    await runMode('serve', [KILL_SERVE, ...(process.platform === 'linux' ? [FAIL_WRITES] : [])], words, options);
    await runMode('mesh', MESH_FAULTS, words, options);
  })
  .parseAsync();
