import type { Approval } from '@sallyport/contracts/http-api';
import { useQuery } from '@tanstack/react-query';
import { Check, X } from 'lucide-react';
import { useMemo, useState } from 'react';
import { Link } from 'wouter';
import { call } from '../../api/client';
import { recordsLink } from '../../api/counts';
import { useChange } from '../../api/hooks';
import { PATHS, useNames } from '../../api/lookups';
import { useSession } from '../../api/session';
import { Fields, GeneralProblem } from '../../forms/fields';
import type { FieldSpec } from '../../forms/spec';
import { useForm } from '../../forms/use-form';
import { whole } from '../../text/format';
import { Button } from '../../ui/button';
import { Card, Facts } from '../../ui/layout';
import { MarkedText } from '../../ui/marked-text';
import { Failure, Notice } from '../../ui/states';
import { Relative } from '../../ui/time';
import { findingsOf, typesOf } from './findings';

const FIELDS: FieldSpec[] = [
  { name: 'note', label: 'Note', kind: 'area', rows: 2, placeholder: 'Why, for whoever looks later' },
];

function Verdict({ id, canApprove }: { id: string; canApprove: boolean }) {
  const form = useForm(FIELDS, {});
  const { mutate, isPending, data, variables } = useChange<Approval>();
  if (data)
    return (
      <Notice tone={data.status === 'APPROVED' ? 'good' : 'info'}>You {data.status.toLowerCase()} this request.</Notice>
    );
  const button = (verb: string, isAllowed = true) => {
    const path = `${PATHS.approvals}/${id}/${verb}`;
    return {
      isPending: isPending && variables.path === path,
      isDisabled: !isAllowed || (isPending && variables.path !== path),
      onPress: () => mutate({ method: 'POST', path, body: form.body }, { onError: form.refuse }),
    };
  };
  return (
    <>
      <Fields form={form} />
      <GeneralProblem form={form} />
      <div className="pair">
        <Button kind="warning" icon={X} {...button('deny')}>
          Deny
        </Button>
        <Button kind="primary" icon={Check} {...button('approve', canApprove)}>
          Approve
        </Button>
      </div>
    </>
  );
}

/** The list gives only the start of a long text, and what has not been shown cannot be approved. */
export function HeldRequest({ listed }: { listed: Approval }) {
  const [wantsAll, setWantsAll] = useState(false);
  const path = `${PATHS.approvals}/${listed.id}`;
  const all = useQuery({
    queryKey: [path],
    queryFn: () => call<Approval>('GET', path),
    enabled: wantsAll,
    gcTime: 0,
    staleTime: 'static',
  });
  const approval = all.data ?? listed;
  const { id, text, text_truncated, requested_by, request_id, created_at, expires_at } = approval;
  const marks = useMemo(() => findingsOf(approval).map(({ span, type }) => ({ ...span, label: type })), [approval]);
  const unmarked = findingsOf(approval).flatMap(({ type, omitted }) => (omitted ? `${whole(omitted)} ${type}` : []));
  const keyName = useNames(PATHS.keys);
  const isOwn = useSession().key_id === requested_by;
  return (
    <Card
      title={`Held: ${typesOf(approval).join(', ') || 'the request as a whole'}`}
      about={<Relative time={created_at} />}
    >
      <div className="held">
        <div className="stack">
          <MarkedText label="The request's text" text={text ?? ''} marks={marks} />
          {unmarked.length > 0 && (
            <Notice tone="caution">There are too many findings to mark. Not marked: {unmarked.join(', ')}.</Notice>
          )}
          {text_truncated && (
            <Notice
              tone="caution"
              action={
                <Button isPending={all.isFetching} onPress={() => setWantsAll(true)}>
                  Show all
                </Button>
              }
            >
              This is only the start. Show all of it to approve.
            </Notice>
          )}
          <Failure error={all.error} retry={all.refetch} />
          <Facts
            facts={{
              Key: keyName(requested_by),
              Expires: <Relative time={expires_at} />,
              Record: (
                <Link className="mono" href={recordsLink({ request_id })}>
                  {request_id}
                </Link>
              ),
            }}
          />
        </div>
        <div className="stack">
          {isOwn ? (
            <Notice tone="info">Your key sent this request, so another must decide it.</Notice>
          ) : (
            <Verdict id={id} canApprove={!text_truncated} />
          )}
        </div>
      </div>
    </Card>
  );
}
