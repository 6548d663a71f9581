import { isSetup } from '../contenders/contender';
import { addedLatency, CPU, THROUGHPUT } from '../scenarios/proxy';
import { figureOf } from '../targets';
import { proxyResults } from './markdown';
import type { Run } from './run';
import { shown } from './text';

const PANELS = [
  { what: THROUGHPUT, title: 'Requests a second', hint: 'more is better' },
  { what: addedLatency('steady', 50), title: 'Added latency, ms', hint: 'median; less is better' },
  { what: CPU, title: 'CPU per request, ms', hint: 'less is better' },
];

const MARGIN = 20;
const LABELS = 200;
const PANEL = 220;
/** The longest bar leaves room for its number. */
const BAR = PANEL - 70;
const TOP = 66;
const ROW = 30;

/** It has a background of its own, so it stays readable on a page whose theme is not the system's. */
const STYLE = `
  svg { --paper: #fff; --edge: #d1d9e0; --ink: #1f2328; --faint: #59636e; --ours: #0969da; --theirs: #9aa4af }
  @media (prefers-color-scheme: dark) {
    svg { --paper: #0d1117; --edge: #3d444d; --ink: #f0f6fc; --faint: #9198a1; --ours: #4493f8; --theirs: #656c76 }
  }
  text { font: 13px system-ui, -apple-system, 'Segoe UI', Helvetica, Arial, sans-serif; fill: var(--ink) }
  .paper { fill: var(--paper); stroke: var(--edge) }
  .strong { font-weight: 600 }
  .faint { font-size: 12px; fill: var(--faint) }
  .ours { fill: var(--ours) }
  .theirs { fill: var(--theirs) }
`;

function text(x: number, y: number, words: string, style = ''): string {
  const escaped = words.replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`);
  return `<text x="${x.toFixed(1)}" y="${y}"${style && ` class="${style}"`}>${escaped}</text>`;
}

/** Bars from zero, with a panel for each measure and a row for each gateway. */
export function chartOf(runs: readonly Run[]): string {
  const { figures, rows: all } = proxyResults(runs);
  const rows = all.filter(({ of }) => of !== 'direct');
  if (rows.length === 0) throw new Error('the chart needs results of the "proxy" scenario');
  const [width, height] = [MARGIN + LABELS + PANELS.length * PANEL, TOP + rows.length * ROW + 36];

  const panels = PANELS.flatMap(({ what, title, hint }, column) => {
    const x = MARGIN + LABELS + column * PANEL;
    const values = rows.map(({ of }) => figureOf(figures, of, what)?.value ?? NaN);
    const largest = Math.max(...values.filter(Number.isFinite));
    const bars = rows.flatMap(({ of }, row) => {
      const [value = NaN, y] = [values[row], TOP + row * ROW];
      if (!Number.isFinite(value)) return [text(x, y + 14, 'not measured', 'faint')];
      const length = value > 0 ? Math.max(1, (value / largest) * BAR) : 0;
      return [
        `<rect x="${x}" y="${y}" width="${length.toFixed(1)}" height="18" rx="2" class="${isSetup(of) ? 'ours' : 'theirs'}"/>`,
        text(x + length + 6, y + 14, shown(value), isSetup(of) ? 'strong' : ''),
      ];
    });
    return [text(x, 32, title, 'strong'), text(x, 50, hint, 'faint'), ...bars];
  });

  const note = 'Prompts of 2 KB. Sallyport inspects, redacts and records each request; the others only pass it on.';
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img">`,
    '<title>Requests a second, added latency and CPU per request of each gateway</title>',
    `<style>${STYLE}</style>`,
    `<rect x="0.5" y="0.5" width="${width - 1}" height="${height - 1}" rx="6" class="paper"/>`,
    ...rows.map(({ of, name }, row) => text(MARGIN, TOP + row * ROW + 14, name, isSetup(of) ? 'strong' : '')),
    ...panels,
    text(MARGIN, height - 18, note, 'faint'),
    '</svg>\n',
  ].join('\n');
}
