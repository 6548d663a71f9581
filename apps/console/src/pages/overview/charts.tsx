import { ACTIONS } from '@sallyport/contracts/proto';
import { useState } from 'react';
import {
  type Counts,
  type Dimension,
  largestFirst,
  modelFilters,
  recordsLink,
  REQUESTS,
  sumOf,
  totals,
} from '../../api/counts';
import { BarList } from '../../charts/bar-list';
import { percentile } from '../../charts/scale';
import { type Series, type Slot, TimeChart } from '../../charts/time-chart';
import { ACTION_TEXT } from '../../text/actions';
import { compact, duration } from '../../text/format';
import { Segments } from '../../ui/choices';
import { Card } from '../../ui/layout';
import { Empty } from '../../ui/states';

interface Props {
  readonly counts: Counts;
}

const PALETTE = ['--accent', '--info', '--hold', '--pink'];
const LISTED = 7;
const CLOCK = new Intl.DateTimeFormat(undefined, { hour: 'numeric' });
const DATE = new Intl.DateTimeFormat(undefined, { month: 'short', day: 'numeric' });
const BOTH = new Intl.DateTimeFormat(undefined, { month: 'short', day: 'numeric', hour: 'numeric', minute: '2-digit' });

function slotsOf({ slots }: Counts, action = REQUESTS.all): Slot[] {
  return slots.map(({ period, hours }) => {
    const [start, end] = [Date.parse(period.created_after), Date.parse(period.created_before)];
    const middle = (start + end) / 2;
    return {
      tick: hours.length === 1 ? CLOCK.format(start) : DATE.format(middle),
      title: hours.length === 24 ? DATE.format(middle) : BOTH.formatRange(start, end),
      href: recordsLink({ action, ...period }),
    };
  });
}

function linksOf({ period, slots }: Counts, filters: Record<string, string>): Pick<Series, 'href' | 'slotHrefs'> {
  return {
    href: recordsLink({ ...filters, ...period }),
    slotHrefs: slots.map((slot) => recordsLink({ ...filters, ...slot.period })),
  };
}

function over(
  { slots }: Counts,
  dimension: Dimension,
  read: (sums: Record<string, number>) => number | undefined,
): Series['values'] {
  return slots.map((slot) => read(totals(slot, dimension)));
}

export function DecisionsChart({ counts }: Props) {
  const seen = totals(counts, 'outcomes');
  const series = ACTIONS.filter((outcome) => seen[outcome]).map((outcome) => ({
    name: ACTION_TEXT[outcome].past,
    colour: outcome === 'ALLOW' ? '--calm' : `--${ACTION_TEXT[outcome].tone}`,
    values: over(counts, 'outcomes', (sums) => sums[outcome]),
    ...linksOf(counts, { outcome }),
  }));
  return (
    <Card title="Traffic" about="Requests by the action taken. Choose a bar to see its records.">
      <TimeChart
        label="Traffic over time"
        kind="bars"
        isTall
        slots={slotsOf(counts)}
        series={series}
        format={compact}
      />
    </Card>
  );
}

export function FindingsChart({ counts }: Props) {
  const types = largestFirst(totals(counts, 'finding_types')).map(([type]) => type);
  const series: Series[] = types.slice(0, PALETTE.length).map((type, at) => ({
    name: type,
    colour: PALETTE[at] ?? '',
    values: over(counts, 'finding_types', (sums) => sums[type]),
    ...linksOf(counts, { finding_type: type }),
  }));
  const rest = types.slice(PALETTE.length);
  if (rest.length > 0) {
    const values = over(counts, 'finding_types', (sums) => rest.reduce((sum, type) => sum + (sums[type] ?? 0), 0));
    series.push({ name: 'Others', colour: '--calm', values });
  }
  return (
    <Card title="Findings" about="A request counts once for each type found in it.">
      {series.length > 0 ? (
        <TimeChart label="Findings over time" kind="bars" slots={slotsOf(counts)} series={series} format={compact} />
      ) : (
        <Empty title="No findings in this period" />
      )}
    </Card>
  );
}

function Ranking({
  counts,
  dimension,
  filtersOf,
  none,
}: Props & { dimension: Dimension; filtersOf: (name: string) => object; none: string }) {
  const bars = largestFirst(totals(counts, dimension))
    .slice(0, LISTED)
    .map(([name, count]) => ({ name, count, href: recordsLink({ ...filtersOf(name), ...counts.period }) }));
  return bars.length > 0 ? <BarList bars={bars} /> : <Empty title={none} />;
}

export function TopFindings({ counts }: Props) {
  return (
    <Card title="Top finding types" about="By the number of requests.">
      <Ranking
        counts={counts}
        dimension="finding_types"
        filtersOf={(finding_type) => ({ finding_type })}
        none="No findings in this period"
      />
    </Card>
  );
}

export function ModelsCard({ counts }: Props) {
  return (
    <Card title="Models" about="By the number of requests.">
      <Ranking counts={counts} dimension="models" filtersOf={modelFilters} none="Nothing went through the proxy" />
    </Card>
  );
}

const LATENCIES = {
  latency_ms: { title: 'Checks', action: REQUESTS.checks, about: 'Validate, verify and tools.' },
  proxy_latency_ms: { title: 'Proxy', action: REQUESTS.proxied, about: "With the provider's time." },
};

export function LatencyChart({ counts }: Props) {
  const has = (dimension: Dimension): boolean => sumOf(totals(counts, dimension)) > 0;
  const [kind, setKind] = useState<keyof typeof LATENCIES>(has('latency_ms') ? 'latency_ms' : 'proxy_latency_ms');
  const { action } = LATENCIES[kind];
  const series = [
    { name: 'Median', colour: '--accent', values: over(counts, kind, (sums) => percentile(sums, 0.5)) },
    { name: '95th percentile', colour: '--hold', values: over(counts, kind, (sums) => percentile(sums, 0.95)) },
  ].map((each) => ({ ...each, ...linksOf(counts, { action }) }));
  return (
    <Card
      title="Latency"
      about={LATENCIES[kind].about}
      actions={<Segments label="Kind of request" choices={LATENCIES} value={kind} onChange={setKind} />}
    >
      {has(kind) ? (
        <TimeChart
          label="Latency over time"
          kind="lines"
          slots={slotsOf(counts, action)}
          series={series}
          format={duration}
        />
      ) : (
        <Empty title="No such request in this period" />
      )}
    </Card>
  );
}

export function TokensChart({ counts }: Props) {
  const series = [
    { name: 'Prompt', colour: '--accent', values: over(counts, 'tokens', (sums) => sums.prompt) },
    { name: 'Completion', colour: '--info', values: over(counts, 'tokens', (sums) => sums.completion) },
  ].map((each) => ({ ...each, ...linksOf(counts, { action: REQUESTS.proxied }) }));
  return (
    <Card title="Token use" about="As the providers report it.">
      {sumOf(totals(counts, 'tokens')) > 0 ? (
        <TimeChart
          label="Tokens over time"
          kind="bars"
          slots={slotsOf(counts, REQUESTS.proxied)}
          series={series}
          format={compact}
        />
      ) : (
        <Empty title="No provider reported any" />
      )}
    </Card>
  );
}
