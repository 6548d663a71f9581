import type { ChainProblem, ChainReport } from '@sallyport/contracts/http-api';
import { useMutation } from '@tanstack/react-query';
import { ShieldCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { call } from '../../api/client';
import { recordsLink } from '../../api/counts';
import { PATHS } from '../../api/lookups';
import { counted, whole } from '../../text/format';
import { Button } from '../../ui/button';
import { Failure, Notice } from '../../ui/states';

const PROBLEMS: Record<ChainProblem, string> = {
  edited: 'A record was edited',
  removed: 'A record was removed',
  reordered: 'A record is out of its place',
  planted: 'A record was planted outside the chain',
  cut: 'The newest records were cut off',
};

function Report({ ok, records, problem, seq, first_broken }: ChainReport) {
  if (ok) {
    return (
      <Notice tone="good">
        <strong>The chain is intact.</strong> {counted(records, 'record')} checked.
      </Notice>
    );
  }
  return (
    <Notice tone="bad">
      <strong>The chain is broken.</strong> {problem && PROBLEMS[problem]}
      {seq !== undefined && ` at place ${whole(seq)}`}, after {counted(records, 'sound record')}.{' '}
      {first_broken !== 'end' && <Link href={recordsLink({ record: first_broken })}>Open the first that fails</Link>}
    </Notice>
  );
}

/** A walk reads the whole log, so it runs only when it is asked for. */
export function useChainCheck(): { button: ReactNode; result: ReactNode } {
  const { mutate, data, error, isPending } = useMutation({
    mutationFn: () => call<ChainReport>('GET', `${PATHS.log}/verify`),
  });
  return {
    button: (
      <Button icon={ShieldCheck} isPending={isPending} onPress={() => mutate()}>
        Verify chain
      </Button>
    ),
    result: data ? <Report {...data} /> : <Failure error={error} />,
  };
}
