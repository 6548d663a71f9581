import type { Approval } from '@sallyport/contracts/http-api';
import { Link } from 'wouter';
import { recordsLink } from '../../api/counts';
import { PATHS, useNames } from '../../api/lookups';
import { moment } from '../../text/format';
import { Chips } from '../../ui/badge';
import { Titled } from '../../ui/layout';
import { type Column, Table } from '../../ui/table';
import { Relative } from '../../ui/time';
import { typesOf } from './findings';

export function PastRequests({ items }: { items: readonly Approval[] }) {
  const keyName = useNames(PATHS.keys);
  const columns: Column<Approval>[] = [
    {
      title: 'Held',
      cell: ({ created_at, request_id }) => <Link href={recordsLink({ request_id })}>{moment(created_at)}</Link>,
    },
    { title: 'Key', cell: ({ requested_by }) => keyName(requested_by) },
    { title: 'Findings', cell: (approval) => <Chips values={typesOf(approval)} most={3} /> },
    {
      title: 'Decided by',
      cell: ({ decided_by, decided_at, expires_at }) => (
        <Titled title={decided_by ?? 'Nobody'} detail={<Relative time={decided_at ?? expires_at} />} />
      ),
    },
    { title: 'Note', cell: ({ note }) => note ?? '—' },
  ];
  return (
    <div className="card">
      <Table label="Past requests" columns={columns} rows={items} />
    </div>
  );
}
