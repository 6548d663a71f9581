import type { Simulated, Simulation } from '@sallyport/contracts/http-api';
import type { OrgSettings } from '@sallyport/contracts/proto';
import { FlaskConical } from 'lucide-react';
import { useRead, useTrial } from '../../api/hooks';
import { PATHS, UNLISTED_MODEL, useIdOptions, useModelOptions, usePresetOptions } from '../../api/lookups';
import { useOrgPath } from '../../api/session';
import { Fields } from '../../forms/fields';
import type { FieldSpec } from '../../forms/spec';
import { useForm } from '../../forms/use-form';
import { Button } from '../../ui/button';
import { Segments, useChoice } from '../../ui/choices';
import { Card, Page } from '../../ui/layout';
import { Empty, Loaded } from '../../ui/states';
import { type Kind, KINDS } from './kinds';
import { Result } from './result';
import { argumentsIn, ToolVerdict } from './tool-verdict';

interface Typed extends Pick<Simulation, 'model' | 'group_ids' | 'agent_id'> {
  readonly text?: string;
  readonly tool_name?: string;
  readonly policy_preset?: string;
}

function simulationOf(
  { isInbound, source }: Kind,
  { text, model, group_ids, agent_id }: Typed,
): Simulation | undefined {
  if (text === undefined) return undefined;
  const placed = isInbound
    ? { prompt: text, prompt_source: source }
    : { prompt: '', response: text, response_source: source };
  return { ...placed, model, group_ids, agent_id };
}

function Trial({ kind }: { kind: Kind }) {
  const orgPath = useOrgPath();
  const isCall = kind.source === 'tool_call';
  const settings = useRead<OrgSettings>(`${orgPath}/dlp-config`, { enabled: isCall });
  const chosen = settings.data?.tool_policy;
  const fields: FieldSpec[] = [
    { name: 'tool_name', label: 'Tool', isCode: true, isHalf: true, when: () => isCall },
    {
      name: 'policy_preset',
      label: 'Tool preset',
      kind: 'one',
      options: usePresetOptions(),
      placeholder: chosen ? `The proxy's: ${chosen.preset}` : settings.data ? 'default' : "The proxy's",
      isHalf: true,
      when: () => isCall,
    },
    {
      name: 'text',
      label: isCall ? 'Arguments, as JSON' : kind.title,
      kind: 'area',
      rows: 10,
      isCode: isCall,
      placeholder: 'Type or paste some text',
    },
    {
      name: 'model',
      label: 'To the model',
      kind: 'one',
      options: useModelOptions(),
      other: UNLISTED_MODEL,
      placeholder: 'None',
    },
    {
      name: 'group_ids',
      label: 'From the groups',
      kind: 'many',
      options: useIdOptions(PATHS.groups),
      placeholder: 'None',
      isHalf: true,
    },
    {
      name: 'agent_id',
      label: 'By the agent',
      kind: 'one',
      options: useIdOptions(PATHS.agents),
      placeholder: 'None',
      isHalf: true,
    },
  ];
  const form = useForm(fields, {});
  const typed = form.body as Typed;
  const query = useTrial<Simulated, Simulation>(`${orgPath}/policy/simulate`, simulationOf(kind, typed));
  const { args, problem } = isCall ? argumentsIn(typed.text) : {};
  const choice = typed.policy_preset
    ? { policy_preset: typed.policy_preset }
    : { policy_preset: chosen?.preset, mode: chosen?.mode };
  const verdict = (
    <ToolVerdict call={args && typed.tool_name ? { tool_name: typed.tool_name, args, ...choice } : undefined} />
  );
  const examples = Object.entries(kind.examples).map(([name, example]) => (
    <Button key={name} onPress={() => Object.entries(example).forEach(([field, value]) => form.set(field, value))}>
      {name}
    </Button>
  ));
  return (
    <div className="grid halves">
      <Card title="Input" actions={examples}>
        <Fields form={{ ...form, problems: { byField: problem ? { text: problem } : {} } }} />
      </Card>
      <div className="stack" aria-busy={query.isFetching}>
        {isCall &&
          typed.text !== undefined &&
          (typed.policy_preset ? verdict : <Loaded query={settings}>{() => verdict}</Loaded>)}
        {typed.text === undefined ? (
          <div className="card">
            <Empty icon={FlaskConical} title="Type something, or pick an example">
              It is judged as you type, by the live policy. Nothing is stored or sent to a model.
            </Empty>
          </div>
        ) : (
          <Loaded query={query}>
            {({ asked, answer }) => <Result kind={kind} text={asked.response ?? asked.prompt} result={answer} />}
          </Loaded>
        )}
      </div>
    </div>
  );
}

export default function Playground() {
  const [kind, setKind] = useChoice('kind', KINDS);
  return (
    <Page
      title="Playground"
      about="See what is found in a text, and what policy makes of it."
      actions={<Segments label="Kind of text" choices={KINDS} value={kind} onChange={setKind} />}
    >
      <Trial key={kind} kind={KINDS[kind]} />
    </Page>
  );
}
