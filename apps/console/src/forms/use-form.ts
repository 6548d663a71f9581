import { useState } from 'react';
import { type Problems, problemsOf } from './problems';
import { bodyOf, changesOf, type FieldSpec, type Values, withValue } from './spec';

export interface Form {
  /** Those that apply, as the values stand. */
  readonly fields: readonly FieldSpec[];
  readonly values: Values;
  readonly body: Values;
  /** The part of `body` that differs from what the form began with. */
  readonly changes: Values;
  readonly problems: Problems;
  readonly set: (name: string, value: unknown) => void;
  /** Takes the values as saved, so that `changes` starts from them. */
  readonly keep: () => void;
  /** Shows a refusal, each part of it beside its field. */
  readonly refuse: (error: Error) => void;
}

export function useForm(fields: readonly FieldSpec[], initial: Values): Form {
  const [start, setStart] = useState(initial);
  const [values, setValues] = useState(initial);
  const [problems, setProblems] = useState<Problems>({ byField: {} });
  const shown = fields.filter(({ when }) => when?.(values) ?? true);
  const body = bodyOf(fields, values);
  return {
    fields: shown,
    values,
    body,
    changes: changesOf(bodyOf(fields, start), body),
    problems,
    set(name, value) {
      setValues((current) => withValue(current, name, value));
      setProblems(({ byField: { [name]: mended, ...byField } }) => ({ byField }));
    },
    keep: () => setStart(values),
    refuse({ message }) {
      setProblems(problemsOf(message, shown));
      requestAnimationFrame(() => document.querySelector<HTMLElement>('[data-invalid] :is(.control, input)')?.focus());
    },
  };
}
