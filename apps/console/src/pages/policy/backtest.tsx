import type { Backtested } from '@sallyport/api';
import { useMutation } from '@tanstack/react-query';
import { useEffect, useRef } from 'react';
import { call } from '../../api/client';
import { recordsLink } from '../../api/counts';
import { useOrgPath } from '../../api/session';
import type { Form } from '../../forms/use-form';
import { counted, percent, whole } from '../../text/format';
import { Notice } from '../../ui/states';

const DAY_MS = 86_400_000;
const SAMPLES = 5;

export const PERIODS = {
  '24h': { title: '24 hours', days: 1 },
  '7d': { title: '7 days', days: 7 },
  '30d': { title: '30 days', days: 30 },
};

/** `result` is there only while it is true of the form's draft. */
export function useBacktest(
  form: Form,
  period: keyof typeof PERIODS,
): { run: () => void; isRunning: boolean; result?: Backtested } {
  const path = `${useOrgPath()}/policy/backtest`;
  const subject = JSON.stringify([form.body.conditions, form.body.action, form.body.route_to, period]);
  // The gateway stops reading the log when its caller leaves.
  const running = useRef<AbortController>(undefined);
  useEffect(() => () => running.current?.abort(), []);
  const { mutate, data, variables, isPending } = useMutation({
    mutationFn(_subject: string) {
      const since = new Date(Date.now() - PERIODS[period].days * DAY_MS).toISOString();
      running.current = new AbortController();
      return call<Backtested>('POST', path, { body: { rule: form.body, since }, signal: running.current.signal });
    },
  });
  const onError = ({ message }: Error): void => form.refuse(new Error(message.replace(/(^|; )rule\./g, '$1')));
  return {
    run: () => mutate(subject, { onError }),
    isRunning: isPending,
    result: variables === subject ? data : undefined,
  };
}

export function BacktestResult({ result }: { result?: Backtested }) {
  if (!result)
    return (
      <p className="muted">
        Replay this draft over the audit log, to see what it would have changed before it can change anything.
      </p>
    );
  const { evaluated, matched, changed, not_inspected, samples } = result;
  if (evaluated === 0) return <Notice tone="info">There was no request in this period to test it on.</Notice>;
  return (
    <div className="stack" role="status">
      <p className="verdict">
        <strong>{counted(changed, 'request')}</strong> would have had a stricter action
      </p>
      <p className="muted">
        It matches {whole(matched)} of {counted(evaluated, 'request')} ({percent(matched / evaluated)}). Only a stricter
        action counts, not a milder one.
      </p>
      {not_inspected > 0 && (
        <Notice tone="caution">
          For {counted(not_inspected, 'request')}, a detector that it needs did not run, so it may match more.
        </Notice>
      )}
      {samples.length > 0 && (
        <ul className="samples" aria-label="Some requests that it matches">
          {samples.slice(0, SAMPLES).map((request_id) => (
            <li key={request_id}>
              <a className="mono" target="_blank" href={recordsLink({ request_id })}>
                {request_id}
              </a>
            </li>
          ))}
        </ul>
      )}
    </div>
  );
}
