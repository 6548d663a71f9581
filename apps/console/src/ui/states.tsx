import type { UseQueryResult } from '@tanstack/react-query';
import { CircleAlert, CircleCheck, Inbox, Info, type LucideIcon, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { capitalized } from '../text/format';
import { Button } from './button';

const NOTICE_ICONS = { info: Info, good: CircleCheck, caution: TriangleAlert, bad: CircleAlert };

export function Notice({
  tone,
  action,
  children,
}: {
  tone: keyof typeof NOTICE_ICONS;
  action?: ReactNode;
  children: ReactNode;
}) {
  const Icon = NOTICE_ICONS[tone];
  return (
    <div className={`notice tone-${tone}`} role={tone === 'bad' ? 'alert' : 'status'}>
      <Icon aria-hidden />
      <div>{children}</div>
      {action}
    </div>
  );
}

export function Failure({ error, retry }: { error: Error | null; retry?: () => unknown }) {
  if (!error) return null;
  return (
    <Notice tone="bad" action={retry && <Button onPress={() => void retry()}>Try again</Button>}>
      {capitalized(error.message)}
    </Notice>
  );
}

export function Loading() {
  return (
    <div className="loading" role="status" aria-label="Loading">
      <span />
      <span />
      <span />
    </div>
  );
}

export function Empty({
  icon: Icon = Inbox,
  title,
  children,
}: {
  icon?: LucideIcon;
  title: string;
  children?: ReactNode;
}) {
  return (
    <div className="empty">
      <Icon aria-hidden />
      <strong>{title}</strong>
      {children && <p className="muted">{children}</p>}
    </div>
  );
}

type Query<T> = Pick<UseQueryResult<T>, 'data' | 'error'> & { refetch(): unknown };

/** What a query gave, or that it is loading or has failed. A refresh that fails leaves the last answer under its error. */
export function Loaded<T>({ query, children }: { query: Query<T>; children: (data: T) => ReactNode }) {
  const { data, error } = query;
  return (
    <>
      <Failure error={error} retry={() => query.refetch()} />
      {data === undefined ? !error && <Loading /> : children(data)}
    </>
  );
}
