import { useState } from 'react';
import { merged } from './merge';
import { objectionsTo, type Problems, problemsOf } from './problems';
import { bodyOf, changesOf, type FieldSpec, type Values, withValue } from './spec';

export interface Form {
  /** Those that apply, as the values stand. */
  readonly fields: readonly FieldSpec[];
  readonly values: Values;
  readonly body: Values;
  /** The body that the form began with. */
  readonly saved: Values;
  /** The part of `body` that differs from what the form began with. */
  readonly changes: Values;
  /** `changes`, with what others have changed in the same fields of `latest`. */
  readonly changesOver: (latest: Values) => Values;
  /** Whether it may be sent. If not, the fields say why. */
  readonly check: () => boolean;
  readonly problems: Problems;
  readonly set: (name: string, value: unknown) => void;
  /** Takes the values as saved, so that `changes` starts from them. */
  readonly keep: () => void;
  /** Shows a refusal, each part of it beside its field. */
  readonly refuse: (error: Error) => void;
}

/** When `initial` changes, the form follows it, and keeps what has been typed. */
export function useForm(fields: readonly FieldSpec[], initial: Values): Form {
  const [start, setStart] = useState(initial);
  const [values, setValues] = useState(initial);
  const [problems, setProblems] = useState<Problems>({ byField: {} });
  const given = JSON.stringify(initial);
  const [followed, setFollowed] = useState(given);
  if (given !== followed) {
    setFollowed(given);
    setStart(initial);
    setValues(merged(start, values, initial) as Values);
  }
  const shown = fields.filter(({ when }) => when?.(values) ?? true);
  const body = bodyOf(fields, values);
  const saved = bodyOf(fields, start);
  const changes = changesOf(saved, body);
  const show = (found: Problems): void => {
    setProblems(found);
    requestAnimationFrame(() => document.querySelector<HTMLElement>('[data-invalid] :is(.control, input)')?.focus());
  };
  return {
    fields: shown,
    values,
    body,
    saved,
    changes,
    changesOver(latest) {
      const theirs = bodyOf(fields, latest);
      return Object.fromEntries(
        Object.entries(changes).map(([name, mine]) => [name, merged(saved[name], mine, theirs[name])]),
      );
    },
    check() {
      const byField = objectionsTo(shown, saved, body);
      const isSound = Object.keys(byField).length === 0;
      if (!isSound) show({ byField });
      return isSound;
    },
    problems,
    set(name, value) {
      setValues((current) => withValue(current, name, value));
      setProblems(({ byField: { [name]: mended, ...byField } }) => ({ byField }));
    },
    keep: () => setStart(values),
    refuse: ({ message }) => show(problemsOf(message, shown)),
  };
}
