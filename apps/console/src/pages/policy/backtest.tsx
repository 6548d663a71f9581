import type { Backtested } from '@sallyport/contracts/http-api';
import { type Action, isAtLeast } from '@sallyport/contracts/proto';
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

interface Result extends Backtested {
  /** Of the rule that the draft would replace. */
  readonly saved?: { readonly matched: number; readonly isStricter: boolean };
}

/** `result` is there only while it is true of the form's draft. */
export function useBacktest(
  form: Form,
  period: keyof typeof PERIODS,
  isEdit: boolean,
): { run: () => void; isRunning: boolean; result?: Result } {
  const path = `${useOrgPath()}/policy/backtest`;
  const subject = JSON.stringify([form.body.conditions, form.body.action, form.body.route_to, period]);
  // The gateway stops reading the log when its caller leaves.
  const running = useRef<AbortController>(undefined);
  useEffect(() => () => running.current?.abort(), []);
  const { mutate, data, variables, isPending } = useMutation({
    async mutationFn(_subject: string): Promise<Result> {
      const since = new Date(Date.now() - PERIODS[period].days * DAY_MS).toISOString();
      running.current = new AbortController();
      const { signal } = running.current;
      const replay = (rule: object): Promise<Backtested> => call('POST', path, { body: { rule, since }, signal });
      const [draft, saved] = await Promise.all([replay(form.body), isEdit ? replay(form.saved) : undefined]);
      const isStricter = isEdit && !isAtLeast(form.body.action as Action, form.saved.action as Action);
      return { ...draft, saved: saved && { matched: saved.matched, isStricter } };
    },
  });
  const onError = ({ message }: Error): void => form.refuse(new Error(message.replace(/(^|; )rule\./g, '$1')));
  return {
    run() {
      if (form.check()) mutate(subject, { onError });
    },
    isRunning: isPending,
    result: variables === subject ? data : undefined,
  };
}

export function BacktestResult({ result }: { result?: Result }) {
  if (!result)
    return (
      <p className="muted">
        Replay this draft over the audit log, to see what it would have changed before it can change anything.
      </p>
    );
  const { evaluated, matched, changed, not_inspected, samples, saved } = result;
  if (evaluated === 0) return <Notice tone="info">There was no request in this period to test it on.</Notice>;
  const loosened = saved ? saved.matched - (saved.isStricter ? 0 : matched) : 0;
  return (
    <div className="stack" role="status">
      {loosened > 0 && (
        <p className="verdict">
          <strong>{counted(loosened, 'request')}</strong> or more would lose this rule&apos;s present action
        </p>
      )}
      <p className={loosened > 0 && changed === 0 ? 'muted' : 'verdict'}>
        <strong>{counted(changed, 'request')}</strong> would have had a stricter action
      </p>
      <p className="muted">
        It matches {whole(matched)} of {counted(evaluated, 'request')} ({percent(matched / evaluated)}).
        {saved && ` The saved rule matches ${whole(saved.matched)}.`}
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
