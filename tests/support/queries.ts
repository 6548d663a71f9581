import { readFileSync } from 'node:fs';
import { packageFile } from '@sallyport/platform/runtime';
import { parse } from 'yaml';
import type { Sample } from './observed';

/** Prometheus adds these to every series. */
const TARGET_LABELS = ['job', 'instance'];
const OPERATORS = ['and', 'or', 'unless', 'bool', 'offset'];
const GROUPING = /\b(?:by|without|on|ignoring) \(([^)]*)\)/g;
const SELECTOR = /\b([a-z_]\w*)\b(?!\s*\()(?:\{([^}]*)\})?/gi;

export interface Query {
  readonly expr: string;
  /** A legend or annotations, which name labels between double braces. */
  readonly template: string;
}

export function dashboardQueries(): Query[] {
  const { panels, templating } = JSON.parse(readFileSync(packageFile('deploy/grafana/sallyport.json'), 'utf8')) as {
    panels: { targets?: { expr: string; legendFormat?: string }[] }[];
    templating: { list: { query: string }[] };
  };
  const targets = panels.flatMap((panel) => panel.targets ?? []);
  const variables = templating.list.flatMap(({ query }) => [...query.matchAll(/label_values\((.*), (\w+)\)/g)]);
  return [
    ...targets.map(({ expr, legendFormat = '' }) => ({ expr, template: legendFormat })),
    ...variables.map(([, expr = '', label]) => ({ expr, template: `{{${label}}}` })),
  ];
}

export function alertQueries(): Query[] {
  const { groups } = parse(readFileSync(packageFile('deploy/prometheus/alerts.yaml'), 'utf8')) as {
    groups: { rules: { expr: string; annotations: object }[] }[];
  };
  const rules = groups.flatMap((group) => group.rules);
  return rules.map(({ expr, annotations }) => ({ expr, template: Object.values(annotations).join(' ') }));
}

/** The metrics, labels and label values that a query asks for and that `samples` lack. */
export function missingFor({ expr, template }: Query, samples: readonly Sample[]): string[] {
  const grouped = [...expr.matchAll(GROUPING)].flatMap(([, labels = '']) => labels.split(/, */));
  const shown = Array.from(template.matchAll(/\{\{ *(?:\$labels\.)?(\w+) *\}\}/g), ([, label = '']) => label);
  const selectors = [
    ...expr
      .replace(GROUPING, '')
      .replace(/\[.*?\]/g, '')
      .matchAll(SELECTOR),
  ];
  const missing = selectors.flatMap(([, name = '', matchers = '']) => {
    if (OPERATORS.includes(name)) return [];
    const series = samples.filter((sample) => sample.name === name);
    if (series.length === 0) return name;
    const has = (label: string, fits: (value: string) => boolean = () => true): boolean =>
      TARGET_LABELS.includes(label) || series.some(({ labels }) => labels[label] !== undefined && fits(labels[label]));
    // A value that is excluded must exist too, or else a misspelt one would exclude nothing.
    const unmatched = [...matchers.matchAll(/(\w+)(=~|!~|!=|=)"(.*?)"/g)].filter(
      ([, label = '', operator = '', wanted]) =>
        !has(label, (value) => (operator.endsWith('~') ? new RegExp(`^(?:${wanted})$`).test(value) : value === wanted)),
    );
    const parts = [...unmatched.map(([matcher]) => matcher), ...[...grouped, ...shown].filter((label) => !has(label))];
    return parts.map((part) => `${name}{${part}}`);
  });
  // A sum keeps only the labels that it is by.
  const dropped = /\b(sum|max)\b/.test(expr) ? shown.filter((label) => !grouped.includes(label)) : [];
  return [...missing, ...dropped.map((label) => `by (${label})`)];
}
