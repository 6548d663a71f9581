import type { SystemStatus } from '@sallyport/contracts/http-api';
import { Link } from 'wouter';
import { type Counts, largestFirst, modelsSeen, recordsLink, totals } from '../../api/counts';
import { useList } from '../../api/hooks';
import { PATHS, useStatus } from '../../api/lookups';
import { useCan } from '../../api/session';
import type { Sink } from '../../api/types';
import { counted, words } from '../../text/format';
import { type Condition, modelCondition, sinkCondition } from '../../text/health';
import { State } from '../../ui/badge';
import { Card } from '../../ui/layout';
import { Loaded } from '../../ui/states';

type Line = Condition & { readonly name: string; readonly href?: string };

function Group({ title, lines, none }: { title: string; lines: readonly Line[]; none?: string }) {
  return (
    <div className="health">
      <h3>{title}</h3>
      {lines.length === 0 && <p className="muted">{none}</p>}
      {lines.map(({ name, href, tone, text }) => (
        <p key={name}>
          {href ? <Link href={href}>{name}</Link> : <span>{name}</span>}
          <State tone={tone}>{text}</State>
        </p>
      ))}
    </div>
  );
}

function detectorLines({ not_working, detector_models }: SystemStatus, counts: Counts): Line[] {
  const models: Record<string, Condition> = {
    off: { tone: 'neutral', text: 'Off' },
    loading: { tone: 'caution', text: 'Downloading' },
    missing: { tone: 'bad', text: 'Missing' },
  };
  const isWell = not_working.length === 0;
  return [
    { name: 'Inspection', tone: isWell ? 'good' : 'bad', text: isWell ? 'Working' : `Down: ${not_working.join(', ')}` },
    {
      name: 'Local models',
      ...(models[detector_models] ?? { tone: isWell ? 'good' : 'neutral', text: words(detector_models) }),
    },
    ...largestFirst(totals(counts, 'degraded')).map(([name, count]): Line => ({
      name: words(name),
      tone: 'caution',
      text: `Degraded in ${counted(count, 'request')}`,
    })),
  ];
}

function providerLines({ providers, models }: SystemStatus, counts: Counts): Line[] {
  const [requests, failures] = [totals(counts, 'models'), totals(counts, 'model_failures')];
  return providers.map(({ name: provider, switched_off }) => {
    const isOwn = (name: string): boolean => name.startsWith(`${provider}/`);
    const sum = (sums: Record<string, number>): number =>
      Object.entries(sums).reduce((all, [name, count]) => all + (isOwn(name) ? count : 0), 0);
    const live = models.filter(({ model }) => isOwn(model));
    const off = live.filter((model) => model.switched_off).length;
    const condition = modelCondition(live, sum(requests), sum(failures));
    const switched: Condition = {
      tone: 'hold',
      text: switched_off && off === live.length ? 'Disabled' : 'Partly disabled',
    };
    const isSwitched = (switched_off || off > 0) && condition.tone !== 'bad';
    return {
      name: provider,
      href: recordsLink({ provider, ...counts.period }),
      ...(isSwitched ? switched : condition),
    };
  });
}

function Sinks() {
  const sinks = useList<Sink>(PATHS.sinks, { everyMs: 30_000 });
  const lineOf = (sink: Sink): Line => ({ name: sink.name, href: '/console/access?tab=sinks', ...sinkCondition(sink) });
  return (
    <Loaded query={sinks}>
      {(items) => <Group title="SIEM sinks" lines={items.map(lineOf)} none="None is set up." />}
    </Loaded>
  );
}

export function Health({ counts }: { counts: Counts }) {
  const isAdmin = useCan('admin');
  return (
    <Card title="Health">
      <Loaded query={useStatus(undefined, modelsSeen(counts))}>
        {(status) => (
          <>
            <Group title="Detectors" lines={detectorLines(status, counts)} />
            <Group title="Providers" lines={providerLines(status, counts)} none="None is set up." />
          </>
        )}
      </Loaded>
      {isAdmin && <Sinks />}
    </Card>
  );
}
