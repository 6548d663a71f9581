import type { ModelSwitch, ProviderSwitch, ProviderSwitchDetail } from '@sallyport/contracts/http-api';
import { Play, Power } from 'lucide-react';
import { Link } from 'wouter';
import { call } from '../../api/client';
import { modelFilters, modelsSeen, recordsLink, totals, useCounts } from '../../api/counts';
import { type Listed, unwrapped, useList, useRead } from '../../api/hooks';
import { fullName, PATHS, useStatus } from '../../api/lookups';
import type { Model } from '../../api/types';
import { counted, fromNow, whole, words } from '../../text/format';
import { modelCondition } from '../../text/health';
import { Badge, Chips, State } from '../../ui/badge';
import { Button } from '../../ui/button';
import { Card, Titled } from '../../ui/layout';
import { Failure, Loaded } from '../../ui/states';
import { type Column, Table } from '../../ui/table';
import { type ModelRow, modelRows } from './model-rows';
import type { Switching } from './switch-dialog';

export const REFRESH_MS = 10_000;

type OnSwitch = (switching: Switching) => void;

function SwitchButton({ text, onSwitch, ...switching }: Switching & { text?: string; onSwitch: OnSwitch }) {
  const isStop = switching.verb === 'disable';
  const verb = words(switching.verb);
  return (
    <Button
      kind={isStop ? 'warning' : 'plain'}
      icon={isStop ? Power : Play}
      aria-label={`${text ?? verb} ${switching.name}`}
      onPress={() => onSwitch(switching)}
    >
      {text ?? verb}
    </Button>
  );
}

function ModelState({ model }: { model: ModelRow }) {
  if (!model.kill_switch_active) return model.is_active ? <Badge tone="good">Serving</Badge> : <Badge>Retired</Badge>;
  const { disabled_reason, kill_switch_disabled_at: since } = model;
  return (
    <Titled
      title={<Badge tone="bad">Disabled</Badge>}
      detail={words(disabled_reason ?? 'other') + (since ? `, ${fromNow(since)}` : '')}
    />
  );
}

/** Returns the path of a model's switch. An unlisted model is first added to the catalogue, unless an earlier attempt did that. */
async function pathOf({ id, provider, model_id }: ModelRow): Promise<string> {
  const list = async (): Promise<{ id: string }> =>
    unwrapped(await call<Listed<ModelSwitch>>('GET', `${PATHS.killSwitch}/models`)).find(
      (each) => each.provider === provider && each.model_id.toLowerCase() === model_id.toLowerCase(),
    ) ?? call<Model>('POST', PATHS.models, { body: { provider, model_id } });
  const listed = id ?? (await list()).id;
  return `${PATHS.killSwitch}/models/${listed}`;
}

/** Health and fallbacks come from other services. Without them the switches still work, and those cells say "Unknown". */
function useColumns(onSwitch: OnSwitch): Column<ModelRow>[] {
  const catalogue = useList<Model>(PATHS.models, { aside: 'the list models' }).data;
  const counts = useCounts('24h').data;
  const status = useStatus(REFRESH_MS, modelsSeen(counts)).data;
  const [requests, failures] = counts ? [totals(counts, 'models'), totals(counts, 'model_failures')] : [];
  const fallbacksOf = ({ id }: ModelRow): string[] | undefined =>
    id ? catalogue?.find((each) => each.id === id)?.fallbacks : [];
  const unknown = <span className="muted">Unknown</span>;
  return [
    {
      title: 'Model',
      cell: ({ id, display_name, model_id }) => (
        <Titled title={display_name} detail={id ? display_name !== model_id && model_id : 'Unlisted'} />
      ),
    },
    { title: 'State', cell: (model) => <ModelState model={model} /> },
    {
      title: 'Health, 24 h',
      cell(model) {
        if (!status || !requests || !failures) return unknown;
        const name = fullName(model);
        const { tone, text } = modelCondition(
          status.models.filter((each) => each.model === name),
          requests[name] ?? 0,
          failures[name] ?? 0,
        );
        return <State tone={tone}>{text}</State>;
      },
    },
    {
      title: 'Requests, 24 h',
      cell: (model) =>
        requests ? (
          <Link href={recordsLink({ ...modelFilters(fullName(model)), ...counts?.period })}>
            {whole(requests[fullName(model)] ?? 0)}
          </Link>
        ) : (
          unknown
        ),
    },
    {
      title: 'Falls back to',
      cell: (model) => <Chips values={fallbacksOf(model) ?? []} none={catalogue ? 'Nothing' : 'Unknown'} />,
    },
    {
      title: 'Switch',
      kind: 'actions',
      cell: (model) => (
        <SwitchButton
          verb={model.kill_switch_active ? 'enable' : 'disable'}
          name={fullName(model)}
          locate={() => pathOf(model)}
          isUnlisted={!model.id}
          fallbacks={fallbacksOf(model)}
          onSwitch={onSwitch}
        />
      ),
    },
  ];
}

export function ProviderCard({ state, onSwitch }: { state: ProviderSwitch; onSwitch: OnSwitch }) {
  const { provider, model_count, disabled_count } = state;
  const path = `${PATHS.killSwitch}/providers/${encodeURIComponent(provider)}`;
  const models = useList<ModelSwitch>(`${PATHS.killSwitch}/models`, { everyMs: REFRESH_MS });
  const detail = useRead<ProviderSwitchDetail>(path, { everyMs: REFRESH_MS });
  const seen = modelsSeen(useCounts('24h').data);
  const columns = useColumns(onSwitch);
  const unlisted = detail.data?.unlisted_models;
  // The provider's own flag speaks only of its catalogued models.
  const isAnyOff = disabled_count > 0 || state.kill_switch_active || unlisted?.kill_switch_active === true;
  const isAnyOn = !state.kill_switch_active || !detail.data || unlisted?.kill_switch_active === false;
  const about = [
    counted(model_count, 'listed model'),
    unlisted && `unlisted models are ${unlisted.kill_switch_active ? 'disabled' : 'served'}`,
    !isAnyOn && state.disabled_reason && `reason: ${words(state.disabled_reason).toLowerCase()}`,
  ];
  const switching = { name: provider, locate: () => Promise.resolve(path), isProvider: true, onSwitch };
  return (
    <Card
      flush
      title={
        <span className="row">
          {provider}{' '}
          {isAnyOff && <Badge tone={isAnyOn ? 'hold' : 'bad'}>{isAnyOn ? 'Partly disabled' : 'Disabled'}</Badge>}
        </span>
      }
      about={about.filter(Boolean).join(' · ')}
      actions={
        <>
          {isAnyOff && <SwitchButton {...switching} verb="enable" text="Enable provider" />}
          {isAnyOn && <SwitchButton {...switching} verb="disable" text="Disable provider" />}
        </>
      }
    >
      <Failure error={detail.error} />
      <div className="switches">
        <Loaded query={models}>
          {(all) => (
            <Table
              label={`Models of ${provider}`}
              columns={columns}
              step={12}
              rows={modelRows(provider, all, unlisted, seen)}
            />
          )}
        </Loaded>
      </div>
    </Card>
  );
}
