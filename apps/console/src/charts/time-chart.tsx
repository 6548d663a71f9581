import type { CSSProperties } from 'react';
import { Toolbar } from 'react-aria-components';
import { Link, useLocation } from 'wouter';
import { axisTop } from './scale';

export interface Series {
  readonly name: string;
  /** A variable of the style sheet, such as `--bad`. */
  readonly colour: string;
  /** One for each slot. A line has a gap where there is none. */
  readonly values: readonly (number | undefined)[];
  /** Where its records are. */
  readonly href?: string;
  /** Where its records of each slot are, if they are fewer than the slot's. */
  readonly slotHrefs?: readonly string[];
}

export interface Slot {
  readonly tick: string;
  readonly title: string;
  readonly href: string;
}

interface Props {
  readonly label: string;
  readonly kind: 'bars' | 'lines';
  readonly slots: readonly Slot[];
  readonly series: readonly Series[];
  readonly format: (value: number) => string;
  readonly isTall?: boolean;
}

const TICKS = 7;
const painted = ({ colour }: Pick<Series, 'colour'>): CSSProperties => ({ background: `var(${colour})` });

export function Swatch(series: Pick<Series, 'colour'>) {
  return <i className="swatch" style={painted(series)} />;
}

function Lines({ series, top, count }: { series: readonly Series[]; top: number; count: number }) {
  // Each point is also a step of no length, so that one between two gaps shows as a dot.
  const pathOf = ({ values }: Series): string =>
    values
      .map((value, at) =>
        value === undefined ? '' : `${values[at - 1] === undefined ? 'M' : 'L'}${at + 0.5} ${top - value}h0`,
      )
      .join('');
  return (
    <svg aria-hidden viewBox={`0 0 ${count} ${top}`} preserveAspectRatio="none">
      {series.map((each) => (
        <path key={each.name} d={pathOf(each)} style={{ stroke: `var(${each.colour})` }} />
      ))}
    </svg>
  );
}

/** Each slot of time is a link to its records, and a click on a part of its bar narrows them to that series. The arrow keys move between them. */
export function TimeChart({ label, kind, slots, series, format, isTall }: Props) {
  const [, navigate] = useLocation();
  const columns = slots.map((slot, at) => ({
    ...slot,
    parts: series.flatMap((each) => (each.values[at] ? [{ ...each, value: each.values[at] }] : [])),
  }));
  const heights = columns.flatMap(({ parts }) =>
    kind === 'bars' ? parts.reduce((sum, { value }) => sum + value, 0) : parts.map(({ value }) => value),
  );
  const top = axisTop(Math.max(0, ...heights));
  const every = Math.ceil(slots.length / TICKS);
  return (
    <div className={isTall ? 'chart tall' : 'chart'}>
      <div className="y-axis" aria-hidden>
        {[1, 0.75, 0.5, 0.25, 0].map((share) => (
          <span key={share}>{format(top * share)}</span>
        ))}
      </div>
      <div className="plot">
        {kind === 'lines' && <Lines series={series} top={top} count={slots.length} />}
        <Toolbar aria-label={label} className="columns">
          {columns.map(({ title, href, parts }, at) => (
            <Link
              key={href}
              href={href}
              className={at < slots.length / 2 ? 'column' : 'column late'}
              aria-label={`${title}: ${parts.map(({ name, value }) => `${name} ${format(value)}`).join(', ') || 'none'}`}
            >
              {kind === 'bars' &&
                parts.map((part) => (
                  <i
                    key={part.name}
                    style={{ ...painted(part), height: `${(100 * part.value) / top}%` }}
                    data-series={part.name}
                    onClick={(event) => {
                      const narrowed = part.slotHrefs?.[at];
                      if (!narrowed || event.ctrlKey || event.metaKey || event.shiftKey) return;
                      event.preventDefault();
                      navigate(narrowed);
                    }}
                  />
                ))}
              <span className="tip">
                <strong>{title}</strong>
                {parts.map((part) => (
                  <span key={part.name}>
                    <Swatch colour={part.colour} /> {part.name} <b>{format(part.value)}</b>
                  </span>
                ))}
              </span>
            </Link>
          ))}
        </Toolbar>
      </div>
      <div className="x-axis" aria-hidden>
        {slots.map(({ tick, href }, at) => (
          <span key={href}>{at % every === 1 % every && tick}</span>
        ))}
      </div>
      <ul className="legend">
        {series.map(({ name, colour, href }) => (
          <li key={name}>
            <Swatch colour={colour} />
            {href ? <Link href={href}>{name}</Link> : name}
          </li>
        ))}
      </ul>
    </div>
  );
}
