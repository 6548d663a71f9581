import type { FindingCount, PublishedRecord } from '@sallyport/platform/audit-records';
import { withQuery } from '../../api/client';
import { useList } from '../../api/hooks';
import { PATHS, useNames, useRulesPath } from '../../api/lookups';
import { duration, moment, percent, whole, words } from '../../text/format';
import { Chips } from '../../ui/badge';
import { Json } from '../../ui/code';
import { Dialog } from '../../ui/dialog';
import { Facts, Titled } from '../../ui/layout';
import { Empty, Loaded } from '../../ui/states';
import { type Column, Table } from '../../ui/table';
import { Outcome, subjectOf } from './record-table';

const FINDING_COLUMNS: Column<FindingCount>[] = [
  {
    title: 'Finding',
    cell: ({ type, category, tier }) => <Titled title={type} detail={`${words(category)}, tier ${tier}`} />,
  },
  { title: 'Where', cell: ({ location, source }) => `${words(location)}, ${words(source).toLowerCase()}` },
  { title: 'Count', kind: 'number', cell: ({ count }) => whole(count) },
  { title: 'Confidence', kind: 'number', cell: ({ max_confidence }) => percent(max_confidence) },
];

const chips = (values: readonly string[] | undefined) =>
  values !== undefined && values.length > 0 && <Chips values={values} />;
const mono = (text: string) => <span className="mono">{text}</span>;

function Detail({ record }: { record: PublishedRecord }) {
  const [ruleName, keyName, groupName, agentName] = [
    useNames(useRulesPath()),
    useNames(PATHS.keys),
    useNames(PATHS.groups),
    useNames(PATHS.agents),
  ];
  const { usage, latency_ms, finding_counts = [] } = record;
  return (
    <>
      <div className="row">
        <h3>{words(record.action)}</h3>
        <Outcome record={record} />
      </div>
      <Facts
        facts={{
          Time: moment(record.timestamp),
          Subject: subjectOf(record),
          'Asked for': record.requested_model,
          'Passed over': chips(record.skipped?.map(({ model, reason }) => `${model}: ${words(reason).toLowerCase()}`)),
          Key: keyName(record.actor_id),
          'Changed by': record.changed_by,
          'Changed fields': chips(record.changed_fields),
          Reason: record.reason,
          User: record.user,
          Agent: record.agent_id && agentName(record.agent_id),
          Groups: chips(record.group_ids?.map(groupName)),
          'Matched rules': chips(record.matched_rules?.map(ruleName)),
          'Shadow rules': chips(record.shadow_rules?.map(ruleName)),
          'Refused by': record.refused_by && words(record.refused_by),
          'Tool calls': chips(
            record.tool_decisions?.map(({ tool, action, reason }) => `${tool}: ${action} (${reason})`),
          ),
          'Detectors run': chips(record.detectors_run),
          Degraded: chips(record.degraded),
          Uninspected: chips(record.uninspected),
          Tokens: usage && `${whole(usage.prompt_tokens ?? 0)} in, ${whole(usage.completion_tokens ?? 0)} out`,
          Took: latency_ms !== undefined && duration(latency_ms),
          'Request ID': mono(record.request_id),
          'Trace ID': mono(record.trace_id),
          'Place in chain': whole(record.seq),
          'Integrity hash': mono(record.integrity_hash),
        }}
      />
      {finding_counts.length > 0 && (
        <div className="card">
          <Table label="Findings" columns={FINDING_COLUMNS} rows={finding_counts} />
        </div>
      )}
      <details>
        <summary>The whole record</summary>
        <Json label="The record as JSON" value={record} />
      </details>
    </>
  );
}

export function RecordDetail({ id, onClose }: { id: string; onClose: () => void }) {
  const query = useList<PublishedRecord>(withQuery(PATHS.log, { id }));
  return (
    <Dialog title="Audit record" shape="drawer" onClose={onClose}>
      <div className="dialog-body">
        <Loaded query={query}>
          {([record]) => (record ? <Detail record={record} /> : <Empty title="There is no such record" />)}
        </Loaded>
      </div>
    </Dialog>
  );
}
