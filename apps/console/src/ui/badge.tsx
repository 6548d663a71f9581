import type { Action } from '@sallyport/contracts/proto';
import type { ReactNode } from 'react';
import { ACTION_TEXT, type Tone } from '../text/actions';

export function Badge({ tone = 'neutral', children }: { tone?: Tone; children: ReactNode }) {
  return <span className={`badge tone-${tone}`}>{children}</span>;
}

export function OutcomeBadge({ outcome }: { outcome: Action }) {
  return <Badge tone={ACTION_TEXT[outcome].tone}>{ACTION_TEXT[outcome].past}</Badge>;
}

/** A coloured dot, and the words that say the same. */
export function State({ tone, children }: { tone: Tone; children: ReactNode }) {
  return <span className={`state tone-${tone}`}>{children}</span>;
}

/** Some names, of which only the first `most` are spelt out. */
export function Chips({
  values,
  most = Infinity,
  none = '—',
}: {
  values: readonly string[];
  most?: number;
  none?: string;
}) {
  if (values.length === 0) return <span className="muted">{none}</span>;
  return (
    <span className="chips">
      {values.slice(0, most).map((value) => (
        <span key={value} className="chip">
          {value}
        </span>
      ))}
      {values.length > most && <span className="muted">+{values.length - most}</span>}
    </span>
  );
}

export function OnOff({ isOn }: { isOn: boolean }) {
  return <State tone={isOn ? 'good' : 'neutral'}>{isOn ? 'On' : 'Off'}</State>;
}
