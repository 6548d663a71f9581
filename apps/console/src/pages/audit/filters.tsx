import { ACTIONS } from '@sallyport/contracts/proto';
import { Search, SlidersHorizontal } from 'lucide-react';
import { useState } from 'react';
import { REQUESTS } from '../../api/counts';
import { PATHS, useIdOptions } from '../../api/lookups';
import { useCan } from '../../api/session';
import { Field } from '../../forms/fields';
import { type FieldSpec, optionsOf } from '../../forms/spec';
import { submitting } from '../../forms/submitting';
import { ACTION_TEXT } from '../../text/actions';
import { Button } from '../../ui/button';

export type FilterValues = Readonly<Record<string, string>>;

const OBJECTS = [
  'policy_rule',
  'dlp_rule',
  'content_filter',
  'tool_preset',
  'key',
  'user',
  'group',
  'agent',
  'provider',
  'model',
  'siem_sink',
  'org',
];
const EVENTS = [
  ...REQUESTS.all.split(','),
  ...['kill_switch_disable', 'kill_switch_enable', 'approval_updated', 'dlp_config_updated', 'audit_retention_updated'],
  ...OBJECTS.flatMap((object) => ['created', 'updated', 'deleted'].map((change) => `${object}_${change}`)),
];
const GROUPS = [
  { value: REQUESTS.all, label: 'Any request' },
  { value: REQUESTS.proxied, label: 'Any proxied request' },
  { value: REQUESTS.checks, label: 'Any check' },
];
/** The number of filters that are always shown. */
const COMMON = 6;

export function useFilterFields(): FieldSpec[] {
  const keys = useIdOptions(PATHS.keys);
  const outcomes = ACTIONS.map((value) => ({ value, label: ACTION_TEXT[value].past }));
  const fields: FieldSpec[] = [
    { name: 'outcome', label: 'Outcome', kind: 'one', options: outcomes },
    { name: 'action', label: 'Event', kind: 'one', options: [...GROUPS, ...optionsOf(EVENTS)] },
    { name: 'finding_type', label: 'Finding type' },
    { name: 'request_id', label: 'Request ID' },
    { name: 'created_after', label: 'From', kind: 'time' },
    { name: 'created_before', label: 'Until', kind: 'time' },
    { name: 'actor_id', label: 'Key', kind: useCan('admin') ? 'one' : 'text', options: keys },
    { name: 'user', label: 'User' },
    { name: 'provider', label: 'Provider' },
    { name: 'model', label: 'Model' },
    { name: 'trace_id', label: 'Trace ID' },
    { name: 'id', label: 'Record ID' },
  ];
  return fields.map((field) => ({ placeholder: 'Any', ...field }));
}

/** The URL names each filter as the API does. */
export function filtersIn(params: URLSearchParams, fields: readonly FieldSpec[]): FilterValues {
  return Object.fromEntries(
    [...params].filter(([name, value]) => value && fields.some((field) => field.name === name)),
  );
}

interface Props {
  readonly fields: readonly FieldSpec[];
  readonly filters: FilterValues;
  readonly problems: FilterValues;
  readonly onChange: (filters: FilterValues) => void;
}

/** A choice applies at once, and typed text at Enter or Search. */
export function Filters({ fields, filters, problems, onChange }: Props) {
  const applied = JSON.stringify(filters);
  const [draft, setDraft] = useState({ applied, values: filters });
  const values = draft.applied === applied ? draft.values : filters;
  const [wantsAll, setWantsAll] = useState(false);
  const showsAll = wantsAll || fields.slice(COMMON).some(({ name }) => filters[name]);
  const apply = (next: FilterValues): void => {
    setDraft({ applied: '', values: {} });
    onChange(
      Object.fromEntries(Object.entries(next).flatMap(([name, value]) => (value.trim() ? [[name, value.trim()]] : []))),
    );
  };
  return (
    <form
      className="card filters"
      role="search"
      aria-label="Filters"
      noValidate
      onSubmit={submitting(() => apply(values))}
    >
      {fields.slice(0, showsAll ? undefined : COMMON).map((spec) => (
        <Field
          key={spec.name}
          spec={spec}
          value={values[spec.name] || undefined}
          problem={problems[spec.name]}
          onChange={(value) => {
            const next = { ...values, [spec.name]: (value as string | undefined) ?? '' };
            if (spec.kind === 'one') apply(next);
            else setDraft({ applied, values: next });
          }}
        />
      ))}
      <div className="row">
        {!showsAll && (
          <Button kind="quiet" icon={SlidersHorizontal} onPress={() => setWantsAll(true)}>
            More filters
          </Button>
        )}
        {Object.values(values).some(Boolean) && (
          <Button kind="quiet" onPress={() => apply({})}>
            Clear
          </Button>
        )}
        <Button type="submit" kind="primary" icon={Search}>
          Search
        </Button>
      </div>
    </form>
  );
}
