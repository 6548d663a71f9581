import type { Figure } from '../scenario';
import { addedLatency, CPU, THROUGHPUT } from '../scenarios/proxy';
import { figureOf, verdictOf } from '../targets';
import type { Run } from './run';
import { labelOf, shown } from './text';

const NAMES: Record<string, string> = {
  serve: 'Sallyport, default settings',
  rules: 'Sallyport, rules alone',
  mesh: 'Mesh, default settings',
  'mesh-rules': 'Mesh, rules alone',
  portkey: 'Portkey',
  litellm: 'LiteLLM',
  bare: 'Bare Fastify and undici',
  direct: 'Direct call',
};

const COLUMNS = {
  'Requests a second': THROUGHPUT,
  'Added p50, ms': addedLatency('steady', 50),
  'Added p99, ms': addedLatency('steady', 99),
  'CPU per request, ms': CPU,
  'Peak memory, MB': 'peak memory',
};

/** The figures of the last run of the proxy scenario, and its contenders with their names for a reader. */
export function proxyResults(runs: readonly Run[]): { figures: Figure[]; rows: { of: string; name: string }[] } {
  const run = runs.findLast(({ scenarios }) => scenarios.some(({ name }) => name === 'proxy'));
  const figures = run?.scenarios.find(({ name }) => name === 'proxy')?.figures ?? [];
  const rows = Object.entries(NAMES)
    .filter(([of]) => figures.some((figure) => figure.of === of))
    .map(([of, name]) => ({ of, name: [name, run?.versions[of]].filter(Boolean).join(' ') }));
  return { figures, rows };
}

/** `alignments` has an `l` or an `r` for each column. */
function table(heads: readonly string[], alignments: string, rows: readonly (readonly string[])[]): string {
  const rule = Array.from(alignments, (side) => (side === 'r' ? '--:' : '---'));
  const escaped = (cell: string): string => cell.replace(/[|<\\]/g, '\\$&').replace(/\s+/g, ' ');
  return rows.length === 0
    ? ''
    : [heads, rule, ...rows].map((cells) => `| ${cells.map(escaped).join(' | ')} |`).join('\n');
}

function gatewayTable(runs: readonly Run[]): string {
  const { figures, rows } = proxyResults(runs);
  const cell = (of: string, what: string): string => {
    const figure = figureOf(figures, of, what);
    if (!figure || figure.missing) return figure ? (figure.what === what ? 'not measured' : 'missing') : '';
    const spread = what === THROUGHPUT && figure.spread ? ` (${figure.spread.map(shown).join(' to ')})` : '';
    return shown(figure.value) + spread;
  };
  return table(
    ['Gateway', ...Object.keys(COLUMNS)],
    'lrrrrr',
    rows.map(({ of, name }) => [name, ...Object.values(COLUMNS).map((what) => cell(of, what))]),
  );
}

function measured({ value, unit, missing }: Figure): string {
  return missing ?? `${shown(value)}${unit === 'x' ? '×' : ` ${unit}`}`;
}

function targetTable(runs: readonly Run[]): string {
  const rows = runs
    .flatMap(({ scenarios }) => scenarios)
    .flatMap(({ name, figures, failure }) => {
      if (failure !== undefined) return [[`\`${name}\``, failure, '', '', '**failed**']];
      return figures.flatMap((figure) => {
        const [{ target }, verdict] = [figure, verdictOf(figure)];
        if (!target) return [];
        const wanted = `${target.bound} ${measured({ ...figure, value: target.limit, missing: undefined })}`;
        return [
          [`\`${name}\``, labelOf(figure), measured(figure), wanted, verdict === 'met' ? verdict : `**${verdict}**`],
        ];
      });
    });
  return table(['Scenario', 'Figure', 'Measured', 'Target', 'Result'], 'llrll', rows);
}

/** The scanners, which have a row for each figure. */
function scannerTable(runs: readonly Run[]): string {
  const figures = runs
    .flatMap(({ scenarios }) => scenarios)
    .flatMap(({ name, figures: all }) => (name === 'scan' || name === 'tiers' ? all : []));
  const rows = figures
    .filter(({ of }) => of === 'sallyport')
    .map((ours) => {
      const theirs = figures.find(({ of, what }) => of === 'presidio' && what === ours.what);
      return [ours.what, measured(ours), theirs ? measured(theirs) : 'not measured'];
    });
  return table(['Scanning', 'Sallyport', `Presidio ${runs[0]?.versions.presidio}`], 'lrr', rows);
}

export function markdownOf(runs: readonly Run[]): string {
  const origins = runs.map(({ command, date, machine }) => `\`${command}\`, on ${date.slice(0, 10)}: ${machine}.`);
  return [gatewayTable(runs), scannerTable(runs), targetTable(runs), ...origins].filter(Boolean).join('\n\n');
}
