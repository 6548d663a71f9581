import type { Approval } from '@sallyport/contracts/http-api';
import { RefreshCw } from 'lucide-react';
import { useState } from 'react';
import { useSearchParams } from 'wouter';
import { withQuery } from '../../api/client';
import { useRead } from '../../api/hooks';
import { PATHS } from '../../api/lookups';
import { whole } from '../../text/format';
import { Button } from '../../ui/button';
import { Segments, useChoice } from '../../ui/choices';
import { Page } from '../../ui/layout';
import { Empty, Loaded } from '../../ui/states';
import { HeldRequest } from './held-request';
import { PastRequests } from './past-requests';

const STATUSES = {
  PENDING: { title: 'Waiting' },
  APPROVED: { title: 'Approved' },
  DENIED: { title: 'Denied' },
  EXPIRED: { title: 'Expired' },
};
const PAGE = 20;

function None({ title }: { title: string }) {
  return (
    <div className="card">
      <Empty title={title}>A rule whose action is “Hold for approval” sends requests here.</Empty>
    </div>
  );
}

/** The cards move only when the reviewer asks, so that a click never lands on a request that has slid under it. */
function Queue({ latest }: { latest: readonly Approval[] }) {
  const [shown, setShown] = useState(latest);
  if (shown.length === 0 && latest.length > 0) setShown(latest);
  if (shown.length === 0) return <None title="No request is waiting" />;
  const added = latest.filter(({ id }) => !shown.some((each) => each.id === id)).length;
  const isCurrent = added === 0 && latest.length === shown.length;
  return (
    <>
      <div className="row apart">
        <span className="muted" role="status">
          {added > 0 ? `${whole(added)} more to see` : 'Newest first'}
        </span>
        <Button
          kind={added > 0 ? 'primary' : 'plain'}
          icon={RefreshCw}
          isDisabled={isCurrent}
          onPress={() => setShown(latest)}
        >
          Update the queue
        </Button>
      </div>
      {shown.map((item) => (
        <HeldRequest key={item.id} listed={item} />
      ))}
    </>
  );
}

export default function Approvals() {
  const [status, setStatus] = useChoice('status', STATUSES);
  const [params, setParams] = useSearchParams();
  const offset = Math.max(0, Math.trunc(Number(params.get('offset'))) || 0);
  const path = withQuery(PATHS.approvals, { status, limit: PAGE, offset });
  // Held text is not kept once the page is left, and a queue from the last visit would offer what has since been decided.
  const query = useRead<{ items: Approval[]; total: number }>(path, { everyMs: 10_000, isFleeting: true });
  const turn = (by: number) => () => setParams({ status, offset: String(Math.max(0, offset + by)) });
  const past = (items: Approval[]) =>
    items.length > 0 ? (
      <PastRequests items={items} />
    ) : (
      <None title={`No request is ${STATUSES[status].title.toLowerCase()}`} />
    );
  return (
    <Page
      title="Approvals"
      about="Requests that policy holds for a person. Each waits a day, and its text is erased once it is decided."
      actions={<Segments label="Status" choices={STATUSES} value={status} onChange={setStatus} />}
    >
      <Loaded query={query}>
        {({ items, total }) => (
          <>
            {status === 'PENDING' ? <Queue key={path} latest={items} /> : past(items)}
            {(total > PAGE || offset > 0) && (
              <footer className="more">
                <Button isDisabled={offset === 0} onPress={turn(-PAGE)}>
                  Newer
                </Button>
                <span className="muted">{whole(total)} in all</span>
                <Button isDisabled={offset + PAGE >= total} onPress={turn(PAGE)}>
                  Older
                </Button>
              </footer>
            )}
          </>
        )}
      </Loaded>
    </Page>
  );
}
