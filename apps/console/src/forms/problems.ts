import { capitalized } from '../text/format';
import { type FieldSpec, valueAt, type Values } from './spec';
import { isAmbiguous } from './typed-text';

export interface Problems {
  readonly byField: Readonly<Record<string, string>>;
  /** The problems that belong to no field. */
  readonly general?: string;
}

/**
 * Takes a refusal apart. Its problems are set off by semicolons, and each starts with the path of its field. A part that
 * starts otherwise goes on from the one before.
 */
export function problemsOf(detail: string, fields: readonly Pick<FieldSpec, 'name' | 'label'>[]): Problems {
  const byField: Record<string, string> = {};
  const general: string[] = [];
  let last: string | undefined;
  for (const part of detail.split('; ')) {
    const [path = ''] = /^[\w.[\]-]+/.exec(part) ?? [];
    const field = fields.find(
      ({ name }) => path === name || path.startsWith(`${name}.`) || path.startsWith(`${name}[`),
    );
    const inside = path
      .slice(field?.name.length)
      .replace(/^\[(\d+)\]/, (_, at) => `, entry ${Number(at) + 1},`)
      .replace(/^\./, ': ');
    const text = field ? field.label + inside + part.slice(path.length) : part;
    last = field?.name ?? last;
    if (last === undefined) general.push(text);
    else byField[last] = last in byField ? `${byField[last]}; ${text}` : text;
  }
  return { byField, general: capitalized(general.join('; ')) || undefined };
}

/** Finds the problems that the server cannot see: an ambiguous number, or a cleared field that would keep its old value. */
export function objectionsTo(fields: readonly FieldSpec[], saved: Values, body: Values): Problems['byField'] {
  return Object.fromEntries(
    fields.flatMap(({ name, label, kind }) => {
      const value = valueAt(body, name);
      if (kind === 'number' && typeof value === 'string' && isAmbiguous(value))
        return [[name, `${label} could be read in two ways; write ${value.replace('.', '')} or ${Number(value)}`]];
      return value === undefined && (saved[name] ?? null) !== null ? [[name, `${label} is required`]] : [];
    }),
  );
}
