import type { PublishedRecord } from '@sallyport/platform/audit-records';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { PATHS, useNames } from '../../api/lookups';
import { ACTION_TEXT } from '../../text/actions';
import { duration, moment, words } from '../../text/format';
import { Badge, Chips, OutcomeBadge } from '../../ui/badge';
import { type Column, Table } from '../../ui/table';

/** An outcome never stands alone if the request was not wholly inspected, or got no answer. */
export function Outcome({ record: { outcome, would_be, error, degraded, uninspected } }: { record: PublishedRecord }) {
  return (
    <span className="chips">
      {outcome && <OutcomeBadge outcome={outcome} />}
      {would_be && would_be !== outcome && <Badge>Would be {ACTION_TEXT[would_be].past.toLowerCase()}</Badge>}
      {error && <Badge tone="bad">{words(error)}</Badge>}
      {Boolean(degraded?.length) && <Badge tone="caution">Degraded</Badge>}
      {Boolean(uninspected?.length) && <Badge tone="caution">Partly uninspected</Badge>}
      {!outcome && !error && <Badge>Change</Badge>}
    </span>
  );
}

export function subjectOf({
  object_name,
  provider,
  model,
  tool,
  target_provider,
}: PublishedRecord): string | undefined {
  return provider && model ? `${provider}/${model}` : (object_name ?? target_provider ?? tool);
}

export function RecordTable({
  records,
  linkTo,
  empty,
}: {
  records: readonly PublishedRecord[];
  linkTo: (id: string) => string;
  empty: ReactNode;
}) {
  const keyName = useNames(PATHS.keys);
  const columns: Column<PublishedRecord>[] = [
    {
      title: 'Time',
      kind: 'tight',
      cell: ({ id, timestamp }) => (
        <Link className="row-link" href={linkTo(id)}>
          {moment(timestamp)}
        </Link>
      ),
    },
    { title: 'Event', kind: 'tight', cell: ({ action }) => words(action) },
    { title: 'Outcome', cell: (record) => <Outcome record={record} /> },
    {
      title: 'Findings',
      cell: ({ finding_counts = [] }) => (
        <Chips values={[...new Set(finding_counts.map(({ type }) => type))]} most={2} />
      ),
    },
    { title: 'Subject', cell: (record) => <span className="clip">{subjectOf(record) ?? '—'}</span> },
    {
      title: 'By',
      cell: ({ changed_by, actor_id }) => <span className="clip">{changed_by ?? keyName(actor_id)}</span>,
    },
    { title: 'Took', kind: 'number', cell: ({ latency_ms }) => latency_ms !== undefined && duration(latency_ms) },
  ];
  return <Table label="Records" columns={columns} rows={records} empty={empty} step={Infinity} />;
}
