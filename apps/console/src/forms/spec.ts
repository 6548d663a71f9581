import { words } from '../text/format';

/** A request's body, as a form is filling it in. */
export type Values = Readonly<Record<string, unknown>>;

export interface Option {
  readonly value: string | number | boolean;
  readonly label: string;
  readonly hint?: string;
}

/** One field of a form, as data. */
export interface FieldSpec {
  /** Its path in the body, such as `conditions.sources`. The server's errors name it the same way. */
  readonly name: string;
  readonly label: string;
  /** `lines` is a list with an entry on each line. The default is `text`. */
  readonly kind?:
    'text' | 'secret' | 'area' | 'lines' | 'json' | 'number' | 'time' | 'switch' | 'one' | 'many' | 'radios';
  readonly options?: readonly Option[];
  readonly hint?: string;
  /** Shown while it is blank. For `one`, it also makes blank a choice. */
  readonly placeholder?: string;
  /** What is sent when it is blank. By default it is left out. */
  readonly blank?: null | '' | readonly [];
  /** For `lines`, the label of a "no limit" switch, which sends null. An empty list would allow nothing. */
  readonly unlimited?: string;
  /** For `one` and `many`, what may be typed in beside the options. */
  readonly other?: { readonly pattern: RegExp; readonly prompt: string };
  readonly isCode?: boolean;
  /** It shares its row with another. */
  readonly isHalf?: boolean;
  readonly rows?: number;
  /** A field that does not apply is not shown, and is sent as blank. */
  readonly when?: (values: Values) => boolean;
}

export function optionsOf(values: readonly string[], label = words): Option[] {
  return values.map((value) => ({ value, label: label(value) }));
}

export function valueAt(values: Values, name: string): unknown {
  return name.split('.').reduce<unknown>((inner, step) => (inner as Values | null | undefined)?.[step], values);
}

/** A nested object that is left with nothing in it stays, as `{}`. */
export function withValue(values: Values, name: string, value: unknown): Values {
  const [step = '', ...rest] = name.split('.');
  const { [step]: inner, ...others } = values;
  const next = rest.length > 0 ? withValue((inner ?? {}) as Values, rest.join('.'), value) : value;
  return next === undefined ? others : { ...values, [step]: next };
}

/** Only what the fields name, so that nothing which the API adds to an object is sent back to it. */
export function bodyOf(fields: readonly FieldSpec[], values: Values): Values {
  return fields.reduce<Values>(
    (body, { name, when, blank }) => withValue(body, name, when?.(values) === false ? blank : valueAt(values, name)),
    {},
  );
}

/** The fields that differ, so that saving does not undo what somebody else has changed meanwhile. */
export function changesOf(before: Values, after: Values): Values {
  return Object.fromEntries(
    Object.entries(after).filter(([name, value]) => JSON.stringify(value) !== JSON.stringify(before[name])),
  );
}
