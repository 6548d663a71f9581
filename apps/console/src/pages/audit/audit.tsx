import type { PublishedRecord } from '@sallyport/platform/audit-records';
import { useInfiniteQuery } from '@tanstack/react-query';
import { Download, RefreshCw, ScrollText } from 'lucide-react';
import { useSearchParams } from 'wouter';
import { call, withQuery } from '../../api/client';
import { PATHS } from '../../api/lookups';
import { problemsOf } from '../../forms/problems';
import { counted } from '../../text/format';
import { Button } from '../../ui/button';
import { Page } from '../../ui/layout';
import { Empty, Failure, Loading } from '../../ui/states';
import { useChainCheck } from './chain-check';
import { Filters, filtersIn, useFilterFields } from './filters';
import { RecordDetail } from './record-detail';
import { RecordTable } from './record-table';

interface LogPage {
  readonly items: PublishedRecord[];
  readonly next_cursor: string | null;
}

export default function Audit() {
  const [params, setParams] = useSearchParams();
  const fields = useFilterFields();
  const filters = filtersIn(params, fields);
  const log = useInfiniteQuery({
    queryKey: [PATHS.log, filters],
    queryFn: ({ pageParam, signal }) =>
      call<LogPage>('GET', withQuery(PATHS.log, { ...filters, cursor: pageParam }), { signal }),
    initialPageParam: '',
    getNextPageParam: ({ next_cursor }) => next_cursor,
  });
  const records = log.data?.pages.flatMap(({ items }) => items);
  const problems = problemsOf(log.error?.message ?? '', fields);
  const chain = useChainCheck();
  const opened = params.get('record');
  const exports = Object.entries({ csv: 'CSV', ndjson: 'NDJSON' }).map(([format, title]) => (
    <a key={format} className="button" download href={withQuery(`${PATHS.log}/export`, { ...filters, format })}>
      <Download aria-hidden />
      Export {title}
    </a>
  ));
  return (
    <Page
      title="Audit"
      about="Every decision and change, in a tamper-evident chain. No record holds a prompt."
      actions={
        <>
          {exports}
          {chain.button}
        </>
      }
    >
      {chain.result}
      <Filters
        fields={fields}
        filters={filters}
        problems={problems.byField}
        onChange={(next) => setParams(next, { replace: true })}
      />
      <div className="card">
        {problems.general && <Failure error={log.error} retry={log.refetch} />}
        {!records && (log.error ? <Empty title="No records were read" /> : <Loading />)}
        {records && (
          <>
            <RecordTable
              records={records}
              linkTo={(record) => withQuery('/console/audit', { ...filters, record })}
              empty={
                <Empty icon={ScrollText} title="No record matches">
                  A new record takes up to two seconds to show.
                </Empty>
              }
            />
            <footer className="more">
              <span className="muted">{counted(records.length, 'record')}, newest first</span>
              <Button icon={RefreshCw} isPending={log.isRefetching} onPress={() => void log.refetch()}>
                Refresh
              </Button>
              {log.hasNextPage && (
                <Button isPending={log.isFetchingNextPage} onPress={() => void log.fetchNextPage()}>
                  Load older
                </Button>
              )}
            </footer>
          </>
        )}
      </div>
      {opened && <RecordDetail id={opened} onClose={() => setParams(filters)} />}
    </Page>
  );
}
