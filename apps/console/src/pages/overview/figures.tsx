import { Link } from 'wouter';
import { type Counts, recordsLink, REQUESTS, sumOf, totals } from '../../api/counts';
import { usePendingCount } from '../../api/lookups';
import { percentile } from '../../charts/scale';
import type { Tone } from '../../text/actions';
import { compact, duration, percent, whole } from '../../text/format';
import { State } from '../../ui/badge';

function Figure({
  name,
  tone,
  value,
  detail,
  href,
}: {
  name: string;
  tone?: Tone;
  value: string;
  detail: string;
  href: string;
}) {
  return (
    <Link className="card figure" href={href}>
      {tone ? <State tone={tone}>{name}</State> : <span>{name}</span>}
      <strong>{value}</strong>
      <span className="muted">{detail}</span>
    </Link>
  );
}

export function Figures({ counts }: { counts: Counts }) {
  const { period } = counts;
  const outcomes = totals(counts, 'outcomes');
  const all = sumOf(outcomes);
  const spared = totals(counts, 'would_be').BLOCK;
  const pending = usePendingCount();
  const [median, slow] = [0.5, 0.95].map((share) => percentile(totals(counts, 'latency_ms'), share));
  const { prompt = 0, completion = 0 } = totals(counts, 'tokens');
  const of = (outcome: string) => ({
    value: whole(outcomes[outcome] ?? 0),
    detail: `${percent((outcomes[outcome] ?? 0) / all)} of requests`,
    href: recordsLink({ outcome, ...period }),
  });
  return (
    <div className="figures">
      <Figure
        name="Requests"
        value={whole(all)}
        detail={`${whole(sumOf(totals(counts, 'models')))} proxied`}
        href={recordsLink({ action: REQUESTS.all, ...period })}
      />
      <Figure
        name="Blocked"
        tone="bad"
        {...of('BLOCK')}
        {...(spared ? { detail: `${whole(spared)} more would have been` } : {})}
      />
      <Figure name="Redacted" tone="accent" {...of('REDACT')} />
      <Figure
        name="Waiting"
        tone="hold"
        value={pending === undefined ? '—' : whole(pending)}
        detail="for approval now"
        href="/console/approvals"
      />
      <Figure
        name="Decision time"
        value={median === undefined ? '—' : duration(median)}
        detail={slow === undefined ? 'only proxied requests' : `median; p95 ${duration(slow)}`}
        href={recordsLink({ action: REQUESTS.checks, ...period })}
      />
      <Figure
        name="Tokens"
        value={compact(prompt + completion)}
        detail={`${compact(prompt)} in, ${compact(completion)} out`}
        href={recordsLink({ action: REQUESTS.proxied, ...period })}
      />
    </div>
  );
}
