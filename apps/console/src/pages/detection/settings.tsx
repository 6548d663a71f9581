import { useState } from 'react';
import { call } from '../../api/client';
import { useChange, useRead } from '../../api/hooks';
import { useModelOptions, usePresetOptions, useStatus } from '../../api/lookups';
import { useOrgPath } from '../../api/session';
import { Fields, GeneralProblem } from '../../forms/fields';
import { submitting } from '../../forms/submitting';
import { type FieldSpec, type Option, optionsOf, valueAt, type Values } from '../../forms/spec';
import { useForm } from '../../forms/use-form';
import { counted } from '../../text/format';
import { Button } from '../../ui/button';
import { Confirm } from '../../ui/dialog';
import { Card } from '../../ui/layout';
import { Loaded } from '../../ui/states';
import { toast } from '../../ui/toast';

function radios(name: string, label: string, choices: Record<string, [label: string, hint: string]>): FieldSpec {
  const options = Object.entries(choices).map(([value, [title, hint]]): Option => ({ value, label: title, hint }));
  return { name, label, kind: 'radios', options };
}

const ENFORCEMENT: FieldSpec[] = [
  radios('enforcement', 'Policy', {
    enforce: ['Enforce', 'Rules change and refuse requests.'],
    monitor: ['Monitor', 'Rules are only recorded.'],
  }),
  radios('on_detector_failure', 'When a detector fails', {
    closed: ['Refuse', 'Answer 503.'],
    open: ['Go ahead', 'The record says degraded.'],
  }),
  radios('on_uninspectable', 'What cannot be read, such as audio', {
    allow: ['Pass it on', 'The record says uninspected.'],
    block: ['Block', 'Refuse the request.'],
  }),
  radios('dlp_sensitivity', 'When tier 3 is unsure', {
    standard: ['Flag', 'Mark the record.'],
    high: ['Refuse', 'Block the request.'],
  }),
];

const ENGINES: Option[] = [
  { value: 'nge_local', label: 'Local models' },
  { value: 'nge_fallback', label: 'Local models, then an LLM judge' },
  { value: 'llm_only', label: 'An LLM judge only' },
  { value: 'disabled', label: 'Rules alone' },
];

const list = (name: string, label: string, hint: string): FieldSpec => ({
  name,
  label,
  kind: 'lines',
  rows: 3,
  blank: [],
  hint,
});
const LISTS = [
  list('allow_list', 'Allow list', 'Exact values that are never findings, one on each line.'),
  list('canary_tokens', 'Canary tokens', 'Looked for in every output.'),
  list('allowed_topics', 'Allowed topics', 'Other text scores as off topic. Empty allows any.'),
];

const RETENTION: FieldSpec[] = [
  {
    name: 'days',
    label: 'Days to keep records',
    kind: 'number',
    placeholder: 'For ever',
    blank: null,
    hint: 'Older records are removed, and cannot be brought back.',
  },
];

interface SectionProps {
  readonly title: string;
  readonly path: string;
  readonly fields: readonly FieldSpec[];
}

function SectionForm({ title, path, fields, saved }: SectionProps & { saved: Values }) {
  const form = useForm(fields, saved);
  const { mutate, isPending } = useChange();
  const [days, setDays] = useState<number>();
  const body = async (): Promise<Values> => {
    const changes = form.changesOver(await call('GET', path));
    // A tool policy with no preset is none.
    return 'tool_policy' in changes && !valueAt(changes, 'tool_policy.preset')
      ? { ...changes, tool_policy: null }
      : changes;
  };
  const onSuccess = (): void => {
    form.keep();
    toast('The settings are saved');
  };
  const save = (): void => {
    if (!form.check()) return;
    // A longer time than the one shown may still be shorter than what somebody has set since.
    if (typeof form.changes.days === 'number') setDays(form.changes.days);
    else mutate({ method: 'PATCH', path, body }, { onError: form.refuse, onSuccess });
  };
  return (
    <form className="stack" noValidate onSubmit={submitting(save)}>
      <Fields form={form} />
      <GeneralProblem form={form} />
      <div className="row end">
        <Button
          kind="primary"
          type="submit"
          aria-label={`Save ${title.toLowerCase()}`}
          isPending={isPending}
          isDisabled={Object.keys(form.changes).length === 0}
        >
          Save
        </Button>
      </div>
      {days !== undefined && (
        <Confirm
          title={`Remove records older than ${counted(days, 'day')}?`}
          verb="Remove older records"
          change={{ method: 'PATCH', path, body: { days } }}
          done="The settings are saved"
          onClose={() => setDays(undefined)}
        >
          <p>
            They are removed from the audit log from now on, and cannot be brought back. Export any that you need first.
          </p>
        </Confirm>
      )}
    </form>
  );
}

function Section(props: SectionProps) {
  return (
    <Card title={props.title}>
      <Loaded query={useRead<Values>(props.path, { isFleeting: true, everyMs: 30_000 })}>
        {(saved) => <SectionForm {...props} saved={saved} />}
      </Loaded>
    </Card>
  );
}

export function Settings() {
  const orgPath = useOrgPath();
  const path = `${orgPath}/dlp-config`;
  const profile = useStatus().data?.detector_models ?? '';
  const detectors: FieldSpec[] = [
    {
      name: 'engine',
      label: 'Engine',
      kind: 'one',
      options: ENGINES,
      hint: ['off', 'missing'].includes(profile)
        ? `Local models are ${profile} on this gateway, so none runs.`
        : undefined,
      isHalf: true,
    },
    {
      name: 'llm_assist_model',
      label: 'LLM judge',
      kind: 'one',
      options: useModelOptions(),
      placeholder: 'None',
      blank: null,
      isHalf: true,
    },
    {
      name: 'ner_confidence_threshold',
      label: 'Least confidence for names',
      kind: 'number',
      blank: null,
      hint: 'From 0 to 1.',
      isHalf: true,
    },
    { name: 'model_budget_ms', label: 'Wait for models, in ms', kind: 'number', blank: null, isHalf: true },
    {
      name: 'tier3_enabled',
      label: 'Tier 3',
      kind: 'switch',
      hint: 'A model judges ambiguous hits, such as nine bare digits.',
    },
    { name: 'credint_enabled', label: 'Breach index', kind: 'switch', hint: 'Look credentials up in the local index.' },
  ];
  const proxy: FieldSpec[] = [
    {
      name: 'tool_policy.preset',
      label: "Preset for a model's tool calls",
      kind: 'one',
      options: usePresetOptions(),
      placeholder: 'None',
      isHalf: true,
    },
    {
      name: 'tool_policy.mode',
      label: 'Its mode',
      kind: 'one',
      options: optionsOf(['enforce', 'warn', 'shadow']),
      placeholder: "The preset's",
      isHalf: true,
      when: (values) => Boolean(valueAt(values, 'tool_policy.preset')),
    },
    {
      name: 'max_tokens_limit',
      label: 'Most tokens in an answer',
      kind: 'number',
      placeholder: 'No limit',
      blank: null,
    },
  ];
  return (
    <div className="grid halves">
      <div className="stack">
        <Section title="Enforcement" path={path} fields={ENFORCEMENT} />
        <Section title="Proxy" path={path} fields={proxy} />
        <Section title="Audit retention" path={`${orgPath}/audit-retention`} fields={RETENTION} />
      </div>
      <div className="stack">
        <Section title="Detectors" path={path} fields={detectors} />
        <Section title="Lists" path={path} fields={LISTS} />
      </div>
    </div>
  );
}
