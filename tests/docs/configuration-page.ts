import { VARIABLE_GROUPS, type VariableGroup } from '@sallyport/platform/runtime';
import { z } from 'zod';
import { table } from './markdown';

const MIB = 1024 * 1024;

const notes = z.object({
  description: z.string(),
  byDefault: z.string().optional(),
  range: z.array(z.number()).optional(),
});

const INTRODUCTION = `# Configuration

A process is set up by environment variables. Policy, keys and providers are kept in the database, and changed through the
[API](api.md).

An empty value counts as unset, and quotes or white space around one are dropped. A bad one stops the start with a line that names it.
Give a number as plain digits: sizes in bytes, and times in milliseconds.`;

function shown(name: string, value: unknown): string {
  if (typeof value === 'string') return `\`${value}\``;
  if (typeof value !== 'number') return '';
  if (name.endsWith('_BYTES') && value % MIB === 0) return `${(value / MIB).toLocaleString('en-US')} MiB`;
  return name.endsWith('_PORT') ? String(value) : value.toLocaleString('en-US');
}

function section({ title, note, variables }: VariableGroup): string {
  const rows = Object.entries(variables).map(([name, schema]) => {
    const { description, byDefault, range } = notes.parse(schema.meta());
    const bounds =
      range && !name.endsWith('_PORT') ? ` From ${range.map((end) => shown(name, end)).join(' to ')}.` : '';
    return [`\`${name}\``, byDefault ?? shown(name, schema.parse(undefined)), description + bounds];
  });
  return [`## ${title}`, note, table(['Variable', 'Default', 'Meaning'], rows)].filter(Boolean).join('\n\n');
}

export function configurationPage(): string {
  return [INTRODUCTION, ...VARIABLE_GROUPS.map(section)].join('\n\n');
}
